package org.topofm.model.learn.classifier;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.topofm.model.learn.Kernel;
import org.topofm.model.learn.LabelledRows;

/**
 * The dual problem of a C-SVM, solved by sequential minimal optimisation with the second-order
 * choice of pairs of Fan, Chen and Lin (2005). Weights carry their class's sign.
 *
 * @param gradient each row's class sign less its weighted kernel sum
 */
record Smo(double[] weights, double[] gradient, double[] low, double[] high) {
  static final double TOLERANCE = 1e-3;

  /**
   * Solves the problem of some rows: on their whole kernel matrix, or in working sets if they are
   * too many.
   */
  static Smo optimum(LabelledRows rows, int[] y, Kernel kernel, double[] costs) {
    Smo smo = start(y, costs);
    if (rows.size() > LabelledRows.MOST_GRAM_ROWS) {
      new WorkingSets(smo, rows.kernelRows(kernel), WorkingSets.SIZE).solve();
    } else {
      smo.solve(rows.kernel(kernel), TOLERANCE);
    }
    return smo;
  }

  /** The start: all weights 0. {@code y} holds 0 and 1. */
  static Smo start(int[] y, double[] costs) {
    return new Smo(
        new double[y.length],
        Arrays.stream(y).mapToDouble(v -> 2.0 * v - 1).toArray(),
        IntStream.range(0, y.length).mapToDouble(i -> (y[i] - 1) * costs[i]).toArray(),
        IntStream.range(0, y.length).mapToDouble(i -> y[i] * costs[i]).toArray());
  }

  /** The problem over some rows, with the others held fixed. */
  Smo part(int[] rows) {
    UnaryOperator<double[]> pick = all -> Arrays.stream(rows).mapToDouble(i -> all[i]).toArray();
    return new Smo(pick.apply(weights), pick.apply(gradient), pick.apply(low), pick.apply(high));
  }

  boolean canRise(int i) {
    return weights[i] < high[i];
  }

  boolean canFall(int i) {
    return weights[i] > low[i];
  }

  /** Improves pairs until none violates optimality by more than {@code tolerance}. */
  void solve(float[][] kernel, double tolerance) {
    int n = weights.length;
    double[] diagonal = IntStream.range(0, n).mapToDouble(i -> kernel[i][i]).toArray();
    // Adding 0 or an infinity masks the rows at a bound, which spares the loops an erratic branch.
    double[] riseMask =
        IntStream.range(0, n).mapToDouble(i -> canRise(i) ? 0 : Double.NEGATIVE_INFINITY).toArray();
    double[] fallMask =
        IntStream.range(0, n).mapToDouble(i -> canFall(i) ? 0 : Double.POSITIVE_INFINITY).toArray();
    for (long round = 0; round < 1_000_000 + 200L * n; round++) {
      int i = steepest(riseMask);
      int j = partner(i, kernel[i], diagonal, fallMask, tolerance);
      if (j < 0 || !canRise(i)) {
        return;
      }
      double riseRoom = high[i] - weights[i];
      double fallRoom = weights[j] - low[j];
      double step =
          Math.min(
              (gradient[i] - gradient[j])
                  / Math.max(1e-12, diagonal[i] + diagonal[j] - 2.0 * kernel[i][j]),
              Math.min(riseRoom, fallRoom));
      weights[i] = step == riseRoom ? high[i] : weights[i] + step;
      weights[j] = step == fallRoom ? low[j] : weights[j] - step;
      shift(kernel[i], kernel[j], step);
      for (int changed : new int[] {i, j}) {
        riseMask[changed] = canRise(changed) ? 0 : Double.NEGATIVE_INFINITY;
        fallMask[changed] = canFall(changed) ? 0 : Double.POSITIVE_INFINITY;
      }
    }
  }

  /**
   * The intercept: the mean gradient of the free weights, or the middle of the range that the
   * bounds leave.
   */
  double intercept() {
    return IntStream.range(0, weights.length)
        .filter(i -> canRise(i) && canFall(i))
        .mapToDouble(i -> gradient[i])
        .average()
        .orElse((top() + bottom()) / 2);
  }

  /** By how much the worst pair violates optimality. */
  double violation() {
    return top() - bottom();
  }

  private double top() {
    return IntStream.range(0, weights.length)
        .filter(this::canRise)
        .mapToDouble(i -> gradient[i])
        .max()
        .orElse(0);
  }

  private double bottom() {
    return IntStream.range(0, weights.length)
        .filter(this::canFall)
        .mapToDouble(i -> gradient[i])
        .min()
        .orElse(0);
  }

  private int steepest(double[] riseMask) {
    int best = 0;
    double most = Double.NEGATIVE_INFINITY;
    for (int t = 0; t < gradient.length; t++) {
      if (gradient[t] + riseMask[t] > most) {
        most = gradient[t];
        best = t;
      }
    }
    return best;
  }

  /** The row that gains most with row {@code i}; -1 once no gap is above the tolerance. */
  private int partner(int i, float[] row, double[] diagonal, double[] fallMask, double tolerance) {
    int best = -1;
    double most = 0;
    double widest = 0;
    double first = gradient[i];
    double base = diagonal[i] + 1e-12;
    for (int t = 0; t < gradient.length; t++) {
      double gap = first - gradient[t] - fallMask[t];
      if (gap > widest) {
        widest = gap;
      }
      double curvature = Math.abs(base + diagonal[t] - 2.0 * row[t]);
      if (gap * Math.abs(gap) > most * curvature) {
        most = gap * gap / Math.max(1e-12, curvature);
        best = t;
      }
    }
    return widest > tolerance ? best : -1;
  }

  private void shift(float[] rising, float[] falling, double step) {
    for (int t = 0; t < gradient.length; t++) {
      gradient[t] -= step * ((double) rising[t] - falling[t]);
    }
  }
}
