package org.topofm.table.extract;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.topofm.core.Listener;
import org.topofm.core.Text;
import org.topofm.feature.signal.Quality;
import org.topofm.feature.signal.Repair;
import org.topofm.feature.signal.Segment;
import org.topofm.input.cohort.CohortEntry;

/** Decides which segments of a recording are kept, and says why the others are not. */
record Sieve(CohortEntry entry, List<String> channels, List<Segment> segments, Listener listener) {
  /**
   * @param quality for each segment, its {@link Quality}'s code and the channel to blame
   * @param outliers for each segment, the channel on which it stands out or -1
   * @param repair null unless channels were to be rebuilt
   */
  RecordingFeatures sift(
      Map<String, double[][]> byFeature,
      double[][] quality,
      int[] outliers,
      @Nullable Repair repair) {
    Optional<String> obstacle = Optional.ofNullable(repair).flatMap(Repair::obstacle);
    IntStream.Builder kept = IntStream.builder();
    Map<String, Integer> leftOut = new TreeMap<>();
    Map<String, Integer> blamed = new TreeMap<>();
    for (int s = 0; s < quality.length; s++) {
      int segment = s;
      Quality verdict = Quality.of(quality[s][0]);
      int culprit = verdict == Quality.GOOD ? outliers[s] : (int) quality[s][1];
      if (culprit >= 0 && verdict != Quality.MARKED) {
        blamed.merge(channels.get(culprit), 1, Integer::sum);
      }
      Optional<String> fault =
          obstacle
              .map(why -> "bad channels that cannot be rebuilt")
              .or(() -> fault(quality[segment], outliers[segment]));
      // A segment that is left out must not widen the scale of the others' maps.
      fault.ifPresent(why -> byFeature.values().forEach(rows -> rows[segment] = new double[0]));
      fault
          .or(() -> undefined(byFeature, segment))
          .ifPresentOrElse(why -> leftOut.merge(why, 1, Integer::sum), () -> kept.add(segment));
    }

    if (repair != null && obstacle.isPresent()) {
      listener.warn(
          Text.format(
              "%s is left out, as %s: %s.", entry.source(), obstacle.get(), repair.describe()));
      return new RecordingFeatures(
          entry, byFeature, segments, new int[0], leftOut, Map.of(), List.of());
    }
    if (repair != null && !repair.bad().isEmpty()) {
      listener.warn(
          entry.source() + ": rebuilt " + repair.describe() + " from the other channels.");
    }
    warn(leftOut, repair == null);
    return new RecordingFeatures(
        entry,
        byFeature,
        segments,
        kept.build().toArray(),
        leftOut,
        blamed,
        repair == null ? List.of() : repair.bad());
  }

  private Optional<String> fault(double[] quality, int outlier) {
    Quality verdict = Quality.of(quality[0]);
    return switch (verdict) {
      case GOOD -> outlier < 0 ? Optional.empty() : Optional.of("an outlying amplitude");
      case MARKED -> Optional.of(verdict.reason());
      default -> Optional.of(verdict.reason() + " (" + channels.get((int) quality[1]) + ")");
    };
  }

  private static Optional<String> undefined(Map<String, double[][]> byFeature, int segment) {
    return byFeature.entrySet().stream()
        .filter(feature -> feature.getValue()[segment].length == 0)
        .map(feature -> "no value of " + feature.getKey())
        .findFirst();
  }

  private void warn(Map<String, Integer> leftOut, boolean unrepaired) {
    leftOut.forEach(
        (reason, count) -> {
          boolean dead =
              reason.startsWith(Quality.FLAT.reason())
                  || (count == segments.size() && reason.startsWith(Quality.MISSING.reason()));
          String rebuild =
              dead && unrepaired
                  ? " A dead channel is rebuilt with --repair, or a config's signal: {repair:"
                      + " true}."
                  : "";
          String drop =
              count < segments.size()
                  ? ""
                  : " To keep the recording, drop that channel with --exclude or that feature from"
                      + " the list.";
          listener.warn(
              Text.format(
                  "%s: left out %d of %d segments for %s.%s%s",
                  entry.source(), count, segments.size(), reason, drop, rebuild));
        });
  }
}
