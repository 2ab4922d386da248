package org.topofm.feature;

import java.util.Arrays;

/**
 * Approximate entropy after Pincus (1991). One pass over the close pairs counts the matches of both
 * lengths.
 *
 * @param tolerance in standard deviations
 */
record ApproximateEntropy(int dimension, double tolerance) {
  double of(double[] x, double deviation) {
    double radius = tolerance * deviation;
    int count = x.length - dimension + 1;
    DelayVectors vectors = DelayVectors.sorted(x, count, dimension + 1, 1);
    double[][] c = vectors.coordinates();
    // The last vector has no further sample; one infinitely far away matches nothing.
    double[] further =
        Arrays.stream(c[dimension])
            .map(value -> Double.isNaN(value) ? Double.MAX_VALUE : value)
            .toArray();
    int[] ends = vectors.windowEnds(radius);
    int[] shorter = new int[count];
    int[] longer = new int[count];
    double[] apart = new double[count];
    for (int i = 0; i < count; i++) {
      if (dimension != 2) {
        Arrays.fill(apart, i + 1, Math.max(i + 1, ends[i]), 0);
      }
      for (int d = 1; d < dimension; d++) {
        widen(c[d], i, ends[i], apart, d == 1);
      }
      tally(apart, further, i, ends[i], radius, shorter, longer);
    }
    // The vector with no further sample adds log 1 to the second sum, and so nothing.
    return logSum(shorter) / count
        - Math.log(count)
        - (logSum(longer) / (count - 1) - Math.log(count - 1.0));
  }

  private static void widen(double[] coordinate, int i, int end, double[] apart, boolean first) {
    double value = coordinate[i];
    for (int j = i + 1; j < end; j++) {
      apart[j] =
          first
              ? Math.abs(coordinate[j] - value)
              : Math.max(apart[j], Math.abs(coordinate[j] - value));
    }
  }

  /** Counts by sign bits, because these comparisons are too erratic for branches. */
  private static void tally(
      double[] apart,
      double[] further,
      int i,
      int end,
      double radius,
      int[] shorter,
      int[] longer) {
    double value = further[i];
    int near = 0;
    int stillNear = 0;
    for (int j = i + 1; j < end; j++) {
      long outside = Double.doubleToRawLongBits(radius - apart[j]);
      int match = (int) (~outside >>> 63);
      int longMatch =
          (int)
              (~(outside | Double.doubleToRawLongBits(radius - Math.abs(further[j] - value)))
                  >>> 63);
      shorter[j] += match;
      longer[j] += longMatch;
      near += match;
      stillNear += longMatch;
    }
    shorter[i] += near;
    longer[i] += stillNear;
  }

  /** The sum of the logarithms of the counts, each with its self-match. */
  private static double logSum(int[] matches) {
    double sum = 0;
    double product = 1;
    for (int match : matches) {
      product *= match + 1;
      if (product > 1e200) {
        sum += Math.log(product);
        product = 1;
      }
    }
    return sum + Math.log(product);
  }
}
