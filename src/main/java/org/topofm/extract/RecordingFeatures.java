package org.topofm.extract;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import org.topofm.cohort.CohortEntry;

/**
 * One recording's features.
 *
 * @param byFeature for each feature a row a segment, empty where the segment gives it no value
 * @param kept the segments that have a value of every feature
 * @param leftOut how many other segments there are, by reason
 * @param rebuilt the channels that were rebuilt from the others
 */
public record RecordingFeatures(
    CohortEntry entry,
    Map<String, double[][]> byFeature,
    int[] kept,
    Map<String, Integer> leftOut,
    List<String> rebuilt) {
  /** The kept segments, with every feature's values side by side. */
  public double[][] keptRows() {
    IntFunction<DoubleStream> row =
        s -> byFeature.values().stream().flatMapToDouble(rows -> Arrays.stream(rows[s]));
    return Arrays.stream(kept).mapToObj(row).map(DoubleStream::toArray).toArray(double[][]::new);
  }

  public double[][] rows(String feature) {
    return requireNonNull(byFeature.get(feature));
  }
}
