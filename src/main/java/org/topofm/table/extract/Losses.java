package org.topofm.table.extract;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import org.topofm.core.Groups;
import org.topofm.core.Listener;
import org.topofm.core.Text;
import org.topofm.input.cohort.RecordingId;
import org.topofm.input.recording.Trials;

/** What was rebuilt and left out of some recordings. A class that loses more may differ by that. */
public record Losses(List<Loss> recordings) {
  public static final Losses NONE = new Losses(List.of());

  /**
   * One recording's.
   *
   * @param leftOut how many segments, by reason
   * @param trials those of the chosen events, by class
   */
  public record Loss(
      RecordingId id,
      int segments,
      int rebuiltChannels,
      Map<String, Integer> leftOut,
      Map<String, TrialCount> trials) {
    public static Loss of(RecordingFeatures features) {
      BitSet kept = new BitSet();
      Arrays.stream(features.kept()).forEach(s -> kept.set(features.segments().get(s).trial()));
      List<Trials.Trial> all = features.entry().header().trials().chosen();
      Map<String, TrialCount> trials = new TreeMap<>();
      for (int t = 0; t < all.size(); t++) {
        trials.merge(
            features.entry().label(all.get(t)),
            new TrialCount(1, kept.get(t) ? 0 : 1),
            TrialCount::plus);
      }
      return new Loss(
          features.entry().id(),
          features.segments().size(),
          features.rebuilt().size(),
          features.leftOut(),
          trials);
    }

    public int droppedSegments() {
      return leftOut.values().stream().mapToInt(count -> count).sum();
    }
  }

  /** How many trials there are, and how many of them kept no segment. */
  public record TrialCount(int trials, int dropped) {
    TrialCount plus(TrialCount more) {
      return new TrialCount(trials + more.trials, dropped + more.dropped);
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

  public Map<String, TrialCount> trialsByClass() {
    Map<String, TrialCount> counts = new TreeMap<>();
    recordings.forEach(
        loss ->
            loss.trials.forEach((label, count) -> counts.merge(label, count, TrialCount::plus)));
    return counts;
  }

  /**
   * The trials of each class and those that were dropped, in words; empty if there are no trials.
   */
  public String trialsText() {
    return trialsByClass().entrySet().stream()
        .map(
            each ->
                Text.format(
                    "%d %s (%d dropped)",
                    each.getValue().trials, each.getKey(), each.getValue().dropped))
        .collect(Collectors.joining(", "));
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

  /** What to call the recordings of a label. */
  public static String heading(String label, String prefix) {
    return label.equals(RecordingId.BY_TRIAL) ? "Recordings" : prefix + label;
  }

  public void tell(Listener listener) {
    lines().forEach((label, line) -> listener.note(heading(label, "Class ") + ": " + line + "."));
    if (trialsByClass().values().stream().anyMatch(count -> count.dropped > 0)) {
      listener.warn(
          "Trials: "
              + trialsText()
              + ". A trial is dropped if it reaches beyond its run, is too short for a segment, or"
              + " loses all its segments.");
    } else if (!trialsText().isEmpty()) {
      listener.note("Trials: " + trialsText() + ".");
    }
  }
}
