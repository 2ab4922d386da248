package org.topofm.extract;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToIntFunction;
import org.topofm.cohort.RecordingId;
import org.topofm.core.Groups;
import org.topofm.core.Listener;
import org.topofm.core.Text;

/** What was rebuilt and left out of some recordings. A class that loses more may differ by that. */
public record Losses(List<Loss> recordings) {
  public static final Losses NONE = new Losses(List.of());

  /**
   * One recording's.
   *
   * @param leftOut how many segments, by reason
   */
  public record Loss(
      RecordingId id, int segments, int rebuiltChannels, Map<String, Integer> leftOut) {
    public static Loss of(RecordingFeatures features) {
      return new Loss(
          features.entry().id(),
          features.segments(),
          features.rebuilt().size(),
          features.leftOut());
    }

    public int droppedSegments() {
      return leftOut.values().stream().mapToInt(count -> count).sum();
    }
  }

  /** One class's. The provenance has these names. */
  public record Count(
      int recordings,
      int repairedRecordings,
      int repairedChannels,
      int segments,
      int droppedSegments) {}

  public static Losses of(List<RecordingFeatures> all) {
    return new Losses(all.stream().map(Loss::of).toList());
  }

  public Map<String, Count> byClass() {
    Map<String, Count> counts = new TreeMap<>();
    Groups.inOrder(recordings, loss -> loss.id.label())
        .forEach(
            (label, losses) -> {
              ToIntFunction<ToIntFunction<Loss>> sum = part -> losses.stream().mapToInt(part).sum();
              counts.put(
                  label,
                  new Count(
                      losses.size(),
                      sum.applyAsInt(loss -> Math.min(1, loss.rebuiltChannels)),
                      sum.applyAsInt(Loss::rebuiltChannels),
                      sum.applyAsInt(Loss::segments),
                      sum.applyAsInt(Loss::droppedSegments)));
            });
    return counts;
  }

  /** How many segments were left out, by recording and reason. */
  public Map<String, Integer> reasons() {
    Map<String, Integer> reasons = new TreeMap<>();
    recordings.forEach(
        loss ->
            loss.leftOut.forEach((why, count) -> reasons.put(loss.id.name() + ": " + why, count)));
    return reasons;
  }

  /** A line a class, or none if nothing was rebuilt or left out in any. */
  public Map<String, String> lines() {
    Map<String, String> lines = new TreeMap<>();
    if (recordings.stream().anyMatch(loss -> loss.rebuiltChannels + loss.droppedSegments() > 0)) {
      byClass()
          .forEach(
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

  public void tell(Listener listener) {
    lines().forEach((label, line) -> listener.note("Class " + label + ": " + line + "."));
  }
}
