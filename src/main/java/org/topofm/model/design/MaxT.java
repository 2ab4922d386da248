package org.topofm.model.design;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import org.apache.commons.math3.stat.StatUtils;
import org.topofm.core.Workers;
import org.topofm.core.math.Seeds;

/**
 * Permutation tests of many statistics at once (Westfall and Young, 1993). Each is held against the
 * largest of all in every permutation, so more tests bring no more false alarms.
 *
 * @param observed each statistic under the real labels, on the common scale
 * @param p each one's corrected p-value; NaN if no permutation changes it
 * @param leastP the least p-value that any labels would have given it
 */
public record MaxT(double[] observed, double[] p, double[] leastP) {
  public static final int PERMUTATIONS = 999;

  /**
   * Tests the values that {@code statistics} gives.
   *
   * @param blockOf groups exchange labels only within the block that this gives them
   * @param standardise whether the statistics have to be brought to one scale first
   */
  public static MaxT of(
      Design design,
      IntUnaryOperator blockOf,
      Function<Permutation, double[]> statistics,
      boolean standardise,
      long seed,
      Workers workers) {
    List<double[]> all =
        workers.map(
            PERMUTATIONS + 1,
            n ->
                statistics.apply(
                    n == 0
                        ? Permutation.identity(design)
                        : Permutation.random(design, Seeds.of(seed, n - 1), blockOf)));
    double[] largest = new double[all.size()];
    double[] observed = new double[all.get(0).length];
    double[] extreme = new double[observed.length];
    for (int t = 0; t < observed.length; t++) {
      int test = t;
      double[] values = all.stream().mapToDouble(each -> each[test]).toArray();
      double mean = StatUtils.mean(values);
      double deviation = Math.sqrt(StatUtils.variance(values));
      if (!(deviation > 1e-6)) {
        observed[t] = Double.NaN;
        extreme[t] = Double.NaN;
        continue;
      }
      if (standardise) {
        Arrays.setAll(values, n -> (values[n] - mean) / deviation);
      }
      observed[t] = values[0];
      extreme[t] = StatUtils.max(values);
      Arrays.setAll(largest, n -> Math.max(largest[n], values[n]));
    }
    return new MaxT(observed, reached(observed, largest), reached(extreme, largest));
  }

  /** For each value, the share of permutations whose largest statistic reaches it. */
  private static double[] reached(double[] values, double[] largest) {
    return Arrays.stream(values)
        .map(
            value ->
                Double.isNaN(value)
                    ? value
                    : (double) Arrays.stream(largest).filter(most -> most >= value - 1e-9).count()
                        / largest.length)
        .toArray();
  }
}
