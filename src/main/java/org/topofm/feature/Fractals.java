package org.topofm.feature;

/** Measures of self-similarity. */
final class Fractals {
  private Fractals() {}

  /**
   * Hurst's exponent by rescaled range, over disjoint blocks of 8, 16, ... up to half the series.
   */
  static double hurst(double[] x) {
    int sizes = 31 - Integer.numberOfLeadingZeros(x.length / 2) - 2;
    return Series.slope(sizes, i -> Math.log(8 << i), i -> Math.log(rescaledRange(x, 8 << i)));
  }

  private static double rescaledRange(double[] x, int size) {
    double total = 0;
    int blocks = 0;
    for (int from = 0; from + size <= x.length; from += size) {
      double mean = 0;
      for (int t = from; t < from + size; t++) {
        mean += x[t];
      }
      mean /= size;
      double walk = 0;
      double low = Double.POSITIVE_INFINITY;
      double high = Double.NEGATIVE_INFINITY;
      double squares = 0;
      for (int t = from; t < from + size; t++) {
        walk += x[t] - mean;
        squares += (x[t] - mean) * (x[t] - mean);
        low = Math.min(low, walk);
        high = Math.max(high, walk);
      }
      if (high > low) {
        total += (high - low) / Math.sqrt(squares / (size - 1));
        blocks++;
      }
    }
    return total / blocks;
  }

  /** Higuchi's (1988) fractal dimension over the steps 1 to {@code steps}. */
  static double higuchi(double[] x, int steps) {
    return Series.slope(steps, i -> -Math.log(i + 1.0), i -> Math.log(curveLength(x, i + 1)));
  }

  private static double curveLength(double[] x, int step) {
    double total = 0;
    for (int start = 0; start < step; start++) {
      double length = 0;
      for (int t = start + step; t < x.length; t += step) {
        length += Math.abs(x[t] - x[t - step]);
      }
      int increments = (x.length - 1 - start) / step;
      total += length * (x.length - 1) / increments / step / step;
    }
    return total / step;
  }

  /** Katz's (1988) fractal dimension. */
  static double katz(double[] x) {
    double length = 0;
    double extent = 0;
    for (int t = 1; t < x.length; t++) {
      length += Math.abs(x[t] - x[t - 1]);
      extent = Math.max(extent, Math.abs(x[t] - x[0]));
    }
    return Math.log(x.length - 1.0) / Math.log(extent * (x.length - 1) / length);
  }
}
