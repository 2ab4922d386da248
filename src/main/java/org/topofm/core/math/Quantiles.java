package org.topofm.core.math;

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
}
