package org.topofm.table.export;

import java.util.List;
import java.util.stream.Stream;
import org.topofm.input.cohort.RecordingId;
import org.topofm.input.recording.Event;
import org.topofm.input.recording.table.TextRows;
import org.topofm.table.extract.RecordingFeatures;

/** The columns that say whose a row of an export is, and what else is known of it. */
public final class RowNames {
  /** Whether the weights were fine-tuned on the row's subject. */
  public static final String SEEN = "weights_saw";

  static final String FILE = "file";
  static final String COUNT = "segments";

  /** In seconds from the start of the recording. */
  static final String START = "start";

  static final String BATCH = "batch";
  static final List<String> OF_SEGMENT = List.of("subject", "label", "recording", "segment");

  /**
   * The {@link TextRows#key} of every such column that any export has. An import never takes one
   * for a feature.
   */
  public static final List<String> ALL =
      Stream.of(OF_SEGMENT, Event.COLUMNS, List.of(FILE, COUNT, START, BATCH, SEEN))
          .flatMap(List::stream)
          .map(TextRows::key)
          .toList();

  private RowNames() {}

  static List<String> joined(List<String> first, List<String> more) {
    return Stream.concat(first.stream(), more.stream()).toList();
  }

  static List<String> header(List<String> more) {
    return joined(OF_SEGMENT, more);
  }

  static List<String> of(RecordingFeatures recording, int segment) {
    RecordingId id = recording.entry().id();
    return joined(
        List.of(id.subject(), recording.label(segment), id.name(), String.valueOf(segment)),
        recording.trial(segment).event().cells());
  }

  static String start(RecordingFeatures recording, int segment) {
    return Event.seconds(
        recording.segments().get(segment).span().from() / recording.entry().header().rate());
  }

  /** A covariate's heading, which never passes for one of the others. */
  static String ofCovariate(String name) {
    return ALL.contains(TextRows.key(name)) ? "covariate." + name : name;
  }
}
