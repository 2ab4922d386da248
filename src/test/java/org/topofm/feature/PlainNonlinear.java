package org.topofm.feature;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The six nonlinear features as plain loops over their definitions: the oracle for the fast ones,
 * and their peer in the benchmark.
 */
final class PlainNonlinear {
  private PlainNonlinear() {}

  static double[] of(double[] x) {
    return new double[] {
      lyapunov(x, 10, 1), correlation(x, 2, 1), hurst(x), higuchi(x), katz(x), entropy(x, 2)
    };
  }

  static double lyapunov(double[] x, int dimension, int lag) {
    int count = x.length - (dimension - 1) * lag - 19;
    double[] sums = new double[20];
    int[] counts = new int[20];
    for (int i = 0; i < count; i++) {
      int nearest = 0;
      double least = Double.POSITIVE_INFINITY;
      for (int j = 0; j < count; j++) {
        double square =
            Math.abs(i - j) > 10 ? square(x, i, j, dimension, lag) : Double.POSITIVE_INFINITY;
        if (square < least) {
          least = square;
          nearest = j;
        }
      }
      for (int step = 0; step < 20; step++) {
        double distance = Math.sqrt(square(x, i + step, nearest + step, dimension, lag));
        if (distance > 0) {
          sums[step] += Math.log(distance);
          counts[step]++;
        }
      }
    }
    return Series.slope(20, step -> step, step -> sums[step] / counts[step]);
  }

  static double correlation(double[] x, int dimension, int lag) {
    double deviation = Moments.of(x).deviation();
    double[] radii =
        IntStream.range(0, 10).mapToDouble(r -> 0.1 * deviation * Math.pow(5, r / 9.0)).toArray();
    long[] counts = new long[10];
    int count = x.length - (dimension - 1) * lag;
    for (int i = 0; i < count; i++) {
      for (int j = i + 1; j < count; j++) {
        double distance = Math.sqrt(square(x, i, j, dimension, lag));
        for (int r = 0; r < 10; r++) {
          if (distance <= radii[r]) {
            counts[r]++;
          }
        }
      }
    }
    return Series.slope(10, r -> Math.log(radii[r]), r -> Math.log(counts[r]));
  }

  static double entropy(double[] x, int dimension) {
    double radius = 0.2 * Moments.of(x).deviation();
    return phi(x, dimension, radius) - phi(x, dimension + 1, radius);
  }

  private static double phi(double[] x, int length, double radius) {
    int count = x.length - length + 1;
    double sum = 0;
    for (int i = 0; i < count; i++) {
      int matches = 0;
      for (int j = 0; j < count; j++) {
        int d = 0;
        while (d < length && Math.abs(x[i + d] - x[j + d]) <= radius) {
          d++;
        }
        matches += d == length ? 1 : 0;
      }
      sum += Math.log((double) matches / count);
    }
    return sum / count;
  }

  private static double hurst(double[] x) {
    int[] sizes = IntStream.iterate(8, size -> size <= x.length / 2, size -> 2 * size).toArray();
    return Series.slope(
        sizes.length,
        i -> Math.log(sizes[i]),
        i ->
            Math.log(
                IntStream.range(0, x.length / sizes[i])
                    .mapToDouble(
                        block -> {
                          double[] walk =
                              Arrays.copyOfRange(x, block * sizes[i], (block + 1) * sizes[i]);
                          Moments moments = Moments.of(walk);
                          for (int t = 0; t < walk.length; t++) {
                            walk[t] += (t > 0 ? walk[t - 1] : 0) - moments.mean();
                          }
                          return Series.range(walk) / Math.sqrt(moments.sampleVariance());
                        })
                    .filter(Double::isFinite)
                    .average()
                    .orElse(Double.NaN)));
  }

  private static double higuchi(double[] x) {
    double[] lengths = new double[10];
    for (int k = 1; k <= 10; k++) {
      for (int start = 0; start < k; start++) {
        int increments = (x.length - 1 - start) / k;
        for (int i = 1; i <= increments; i++) {
          lengths[k - 1] +=
              Math.abs(x[start + i * k] - x[start + (i - 1) * k])
                  * (x.length - 1)
                  / (increments * k * k * k);
        }
      }
    }
    return Series.slope(10, i -> Math.log(1.0 / (i + 1)), i -> Math.log(lengths[i]));
  }

  private static double katz(double[] x) {
    return Math.log(x.length - 1)
        / Math.log(
            Arrays.stream(x).map(value -> Math.abs(value - x[0])).max().orElseThrow()
                / Arrays.stream(Series.differences(x)).map(Math::abs).average().orElseThrow());
  }

  private static double square(double[] x, int i, int j, int dimension, int lag) {
    double sum = 0;
    for (int d = 0; d < dimension; d++) {
      sum += (x[i + d * lag] - x[j + d * lag]) * (x[i + d * lag] - x[j + d * lag]);
    }
    return sum;
  }
}
