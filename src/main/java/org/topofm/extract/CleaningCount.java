package org.topofm.extract;

import java.util.Map;
import java.util.TreeMap;
import org.topofm.core.Text;

/** What was rebuilt and left out of some recordings. A class that loses more may differ by that. */
public record CleaningCount(
    int recordings,
    int repairedRecordings,
    int repairedChannels,
    int segments,
    int droppedSegments) {
  static CleaningCount of(RecordingFeatures features) {
    int dropped = features.leftOut().values().stream().mapToInt(count -> count).sum();
    int rebuilt = features.rebuilt().size();
    return new CleaningCount(
        1, Math.min(1, rebuilt), rebuilt, features.kept().length + dropped, dropped);
  }

  CleaningCount plus(CleaningCount other) {
    return new CleaningCount(
        recordings + other.recordings,
        repairedRecordings + other.repairedRecordings,
        repairedChannels + other.repairedChannels,
        segments + other.segments,
        droppedSegments + other.droppedSegments);
  }

  /** A line a class, or none if nothing was rebuilt or left out in any. */
  public static Map<String, String> lines(Map<String, CleaningCount> byClass) {
    Map<String, String> lines = new TreeMap<>();
    if (byClass.values().stream()
        .anyMatch(count -> count.repairedChannels + count.droppedSegments > 0)) {
      byClass.forEach(
          (label, count) ->
              lines.put(
                  label,
                  Text.format(
                      "%d channels rebuilt in %d of %d recordings; %d of %d segments left out",
                      count.repairedChannels,
                      count.repairedRecordings,
                      count.recordings,
                      count.droppedSegments,
                      count.segments)));
    }
    return lines;
  }
}
