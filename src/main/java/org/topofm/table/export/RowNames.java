package org.topofm.table.export;

import java.util.List;
import java.util.stream.Stream;
import org.topofm.input.cohort.RecordingId;
import org.topofm.input.recording.Event;
import org.topofm.input.recording.Trials;
import org.topofm.table.extract.RecordingFeatures;

/** The columns that say whose a row of an export is. */
final class RowNames {
  private static final List<String> OF_SEGMENT =
      List.of("subject", "label", "recording", "segment");
  private static final List<String> OF_TRIAL = List.of("event", "onset");

  private RowNames() {}

  static List<String> header(boolean trials) {
    return trials ? Stream.concat(OF_SEGMENT.stream(), OF_TRIAL.stream()).toList() : OF_SEGMENT;
  }

  static List<String> of(RecordingFeatures recording, int segment) {
    RecordingId id = recording.entry().id();
    Stream<String> event =
        recording.trial(segment).stream()
            .map(Trials.Trial::event)
            .flatMap(each -> Stream.of(each.name(), Event.seconds(each.onset())));
    return Stream.concat(
            Stream.of(id.subject(), recording.label(segment), id.name(), String.valueOf(segment)),
            event)
        .toList();
  }
}
