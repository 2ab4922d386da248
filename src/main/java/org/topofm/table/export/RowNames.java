package org.topofm.table.export;

import java.util.List;
import java.util.stream.Stream;
import org.topofm.input.cohort.RecordingId;
import org.topofm.input.recording.Event;
import org.topofm.table.extract.RecordingFeatures;

/** The columns that say whose a row of an export is. */
public final class RowNames {
  static final String FILE = "file";
  static final String COUNT = "segments";
  private static final List<String> OF_SEGMENT =
      List.of("subject", "label", "recording", "segment");

  /** Every such column that any export has. An import never takes one for a feature. */
  public static final List<String> ALL =
      Stream.of(OF_SEGMENT, Event.COLUMNS, List.of(FILE, COUNT)).flatMap(List::stream).toList();

  private RowNames() {}

  static List<String> header(List<String> more) {
    return Stream.concat(OF_SEGMENT.stream(), more.stream()).toList();
  }

  static List<String> of(RecordingFeatures recording, int segment) {
    RecordingId id = recording.entry().id();
    Stream<String> event = recording.trial(segment).event().cells().stream();
    return Stream.concat(
            Stream.of(id.subject(), recording.label(segment), id.name(), String.valueOf(segment)),
            event)
        .toList();
  }
}
