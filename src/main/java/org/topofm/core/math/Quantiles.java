package org.topofm.core.math;

/** Quantiles with linear interpolation, as NumPy takes them by default. */
public final class Quantiles {
  private Quantiles() {}

  /** The quantile {@code share} of values in rising order; NaN if there are none. */
  public static double of(double[] sorted, double share) {
    if (sorted.length == 0) {
      return Double.NaN;
    }
    double position = share * (sorted.length - 1);
    int below = (int) position;
    return sorted[below]
        + (position - below) * (sorted[Math.min(below + 1, sorted.length - 1)] - sorted[below]);
  }
}
