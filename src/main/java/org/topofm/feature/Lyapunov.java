package org.topofm.feature;

import java.util.Arrays;

/**
 * The largest Lyapunov exponent, per sample, after Rosenstein, Collins and De Luca (1993).
 *
 * @param separation a neighbour must lie more than this many samples away
 */
record Lyapunov(int dimension, int lag, int steps, int separation) {
  /** The samples that one delay vector covers when it is followed for all steps. */
  int span() {
    return (dimension - 1) * lag + steps;
  }

  double of(double[] x) {
    int[] nearest = neighbours(x, x.length - span() + 1);
    // Distances are multiplied up and the logarithm is taken only before the product leaves the
    // double range.
    double[] product = new double[steps];
    Arrays.fill(product, 1);
    double[] logs = new double[steps];
    int[] counts = new int[steps];
    double[] squares = new double[span()];
    for (int i = 0; i < nearest.length; i++) {
      int j = nearest[i];
      for (int t = 0; t < squares.length; t++) {
        squares[t] = (x[i + t] - x[j + t]) * (x[i + t] - x[j + t]);
      }
      for (int step = 0; step < steps; step++) {
        double distance = 0;
        for (int d = 0, t = step; d < dimension; d++, t += lag) {
          distance += squares[t];
        }
        if (distance > 0) {
          counts[step]++;
          product[step] *= distance;
          if (product[step] > 1e100 || product[step] < 1e-100) {
            logs[step] += Math.log(product[step]);
            product[step] = 1;
          }
        }
      }
    }
    return Series.slope(
        steps, step -> step, step -> (logs[step] + Math.log(product[step])) / (2 * counts[step]));
  }

  /**
   * Each vector's nearest neighbour; the earliest among equals. A running sum along each diagonal
   * of the distance matrix screens the pairs, and only those that might win are measured exactly.
   */
  private int[] neighbours(double[] x, int count) {
    Search search = new Search(x, count);
    for (int offset = separation + 1; offset < count; offset++) {
      for (int first = 0; first < Math.min(lag, count - offset); first++) {
        if (lag == 1) {
          search.diagonal(offset);
        } else {
          search.diagonal(first, offset);
        }
      }
    }
    return search.nearest;
  }

  private double distance(double[] x, int i, int j) {
    double sum = 0;
    for (int d = 0; d < dimension * lag; d += lag) {
      sum += (x[i + d] - x[j + d]) * (x[i + d] - x[j + d]);
    }
    return sum;
  }

  private final class Search {
    private final double[] x;
    private final int[] nearest;
    private final int[] candidates;
    private final double[] best;

    /** The best so far plus a margin above the running sum's rounding error. */
    private final double[] bound;

    private final double slack;

    Search(double[] samples, int count) {
      x = Arrays.copyOf(samples, samples.length + lag);
      nearest = new int[count];
      candidates = new int[count];
      best = new double[count];
      Arrays.fill(best, Double.POSITIVE_INFINITY);
      bound = best.clone();
      double range = Series.range(samples);
      slack = 1e-15 * count * dimension * range * range;
    }

    void diagonal(int first, int offset) {
      int reach = dimension * lag;
      int end = nearest.length - offset;
      double sum = distance(x, first, first + offset);
      for (int i = first; i < end; i += lag) {
        if (sum <= bound[i] || sum <= bound[i + offset]) {
          offer(i, i + offset);
        }
        double leaving = x[i] - x[i + offset];
        double entering = x[i + reach] - x[i + offset + reach];
        sum += (entering - leaving) * (entering + leaving);
      }
    }

    /**
     * The same for a lag of 1. A constant stride lets the compiler drop the bounds checks, which
     * doubles the speed.
     */
    void diagonal(int offset) {
      double[] samples = x;
      double[] limit = bound;
      int reach = dimension;
      int end = nearest.length - offset;
      double sum = distance(samples, 0, offset);
      int found = 0;
      for (int i = 0; i < end; i++) {
        if (sum <= limit[i] || sum <= limit[i + offset]) {
          candidates[found++] = i;
        }
        double leaving = samples[i] - samples[i + offset];
        double entering = samples[i + reach] - samples[i + offset + reach];
        sum += (entering - leaving) * (entering + leaving);
      }
      for (int c = 0; c < found; c++) {
        offer(candidates[c], candidates[c] + offset);
      }
    }

    private void offer(int i, int j) {
      double exact = distance(x, i, j);
      keep(i, j, exact);
      keep(j, i, exact);
    }

    private void keep(int i, int j, double exact) {
      if (exact < best[i] || (exact == best[i] && j < nearest[i])) {
        best[i] = exact;
        bound[i] = exact + slack;
        nearest[i] = j;
      }
    }
  }
}
