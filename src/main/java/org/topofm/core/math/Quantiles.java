package org.topofm.core.math;

import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.rank.Percentile;

/** Commons Math's quantiles with linear interpolation, as NumPy takes them by default. */
public final class Quantiles {
  private Quantiles() {}

  /** The quantile {@code share}, above 0 and up to 1; NaN if there are no values. */
  public static double of(double[] values, double share) {
    return new Percentile(100 * share)
        .withEstimationType(Percentile.EstimationType.R_7)
        .evaluate(values);
  }

  /** The median of each column of some rows. */
  public static double[] medians(List<double[]> rows) {
    return IntStream.range(0, rows.get(0).length)
        .mapToDouble(c -> of(rows.stream().mapToDouble(row -> row[c]).toArray(), 0.5))
        .toArray();
  }
}
