package org.topofm.model.learn.step;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.topofm.core.math.Floats;
import org.topofm.core.math.Indices;
import org.topofm.model.learn.InnerFold;
import org.topofm.model.learn.LabelledRows;

/**
 * L1-penalised logistic regression by coordinate descent along a path of penalties (Friedman,
 * Hastie and Tibshirani, 2010). Smile's LASSO is for regression alone.
 */
final class Lasso {
  private static final int PENALTIES = 20;
  private static final int FOLDS = 10;

  /** The path ends at this share of the penalty that keeps nothing. */
  private static final double SMALLEST = 0.02;

  private final float[][] columns;
  private final int[] y;
  private final double[] weights;
  private final double[] logOdds;
  private double intercept;

  Lasso(float[][] x, int[] y) {
    this.columns = Floats.transpose(x);
    this.y = y;
    this.weights = new double[columns.length];
    this.logOdds = new double[y.length];
  }

  /** The columns with a weight, at the penalty with the lowest deviance in inner folds. */
  static int[] choose(LabelledRows training, int target, long seed) {
    Lasso whole = new Lasso(training.x(), training.against(target));
    double[] path = whole.path();
    double[] loss = new double[PENALTIES];
    for (InnerFold fold : training.folds(FOLDS, seed)) {
      LabelledRows train = training.only(fold.train());
      LabelledRows test = training.only(fold.held());
      Lasso inner = new Lasso(train.x(), train.against(target));
      for (int i = 0; i < PENALTIES; i++) {
        inner.descend(path[i]);
        loss[i] += inner.loss(test.x(), test.against(target));
      }
    }
    int best = Indices.ofLargest(PENALTIES, i -> -loss[i]);
    for (int i = 0; i <= best; i++) {
      whole.descend(path[i]);
    }
    return whole.active();
  }

  /**
   * The {@code top} largest weights at the first penalty that keeps as many, or all that the path's
   * end keeps.
   */
  static int[] chooseTop(LabelledRows training, int target, int top) {
    Lasso whole = new Lasso(training.x(), training.against(target));
    for (double penalty : whole.path()) {
      if (whole.active().length < top) {
        whole.descend(penalty);
      }
    }
    return Arrays.stream(whole.active())
        .boxed()
        .sorted(Comparator.comparingDouble(c -> -Math.abs(whole.weights[c])))
        .limit(top)
        .mapToInt(Integer::intValue)
        .toArray();
  }

  double[] weights() {
    return weights;
  }

  double intercept() {
    return intercept;
  }

  /**
   * Minimises the mean log-loss plus {@code penalty} times the weights' absolute sum, from the
   * present weights.
   */
  void descend(double penalty) {
    int n = y.length;
    int[] all = IntStream.range(0, columns.length).toArray();
    for (int round = 0; round < 25; round++) {
      double[] curvature = new double[n];
      double[] residual = new double[n];
      for (int r = 0; r < n; r++) {
        double p = 1 / (1 + Math.exp(-logOdds[r]));
        curvature[r] = Math.max(1e-4, p * (1 - p)) / n;
        residual[r] = (y[r] - p) / n;
      }
      if (sweep(all, penalty, curvature, residual) < 1e-7) {
        return;
      }
      int[] active = active();
      for (int pass = 0; pass < 100; pass++) {
        if (sweep(active, penalty, curvature, residual) < 1e-8) {
          break;
        }
      }
    }
  }

  /** One pass over the quadratic approximation; returns the largest gain. */
  private double sweep(int[] which, double penalty, double[] curvature, double[] residual) {
    double shift = Arrays.stream(residual).sum() / Arrays.stream(curvature).sum();
    intercept += shift;
    for (int r = 0; r < y.length; r++) {
      logOdds[r] += shift;
      residual[r] -= shift * curvature[r];
    }
    double largest = 0;
    for (int c : which) {
      float[] x = columns[c];
      double slope = 0;
      double bend = 1e-12;
      for (int r = 0; r < x.length; r++) {
        slope += x[r] * residual[r];
        bend += curvature[r] * x[r] * x[r];
      }
      double free = slope + bend * weights[c];
      double next = Math.signum(free) * Math.max(0, Math.abs(free) - penalty) / bend;
      double change = next - weights[c];
      weights[c] = next;
      for (int r = 0; change != 0 && r < x.length; r++) {
        logOdds[r] += change * x[r];
        residual[r] -= change * x[r] * curvature[r];
      }
      largest = Math.max(largest, bend * change * change);
    }
    return largest;
  }

  private int[] active() {
    return IntStream.range(0, weights.length).filter(c -> weights[c] != 0).toArray();
  }

  /** Penalties that fall geometrically from the one that keeps nothing. */
  private double[] path() {
    double share = Arrays.stream(y).average().orElseThrow();
    double largest =
        Arrays.stream(columns)
            .mapToDouble(
                x ->
                    Math.abs(
                        IntStream.range(0, y.length)
                            .mapToDouble(r -> x[r] * (y[r] - share))
                            .average()
                            .orElseThrow()))
            .max()
            .orElseThrow();
    return IntStream.rangeClosed(1, PENALTIES)
        .mapToDouble(i -> largest * Math.pow(SMALLEST, (double) i / PENALTIES))
        .toArray();
  }

  private double loss(float[][] x, int[] truth) {
    int[] active = active();
    double loss = 0;
    for (int r = 0; r < x.length; r++) {
      double odds = intercept;
      for (int c : active) {
        odds += weights[c] * x[r][c];
      }
      double margin = (2 * truth[r] - 1) * odds;
      loss += Math.log1p(Math.exp(-Math.max(-500, margin)));
    }
    return loss;
  }
}
