package org.topofm.model.evaluate;

import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.solvers.UnivariateSolverUtils;
import smile.math.MathEx;

/**
 * How far below 1 a perfect score's 95% interval has to reach. A perfect score resamples to itself,
 * so the bootstrap cannot say.
 */
final class Slack {
  private static final double Z = 1.959964;

  private Slack() {}

  /** Clopper and Pearson's exact bound, for all of {@code count} subjects right. */
  static double ofShare(double count) {
    return 1 - Math.pow(0.025, 1 / count);
  }

  /** For every class all right, where each counts the same. */
  static double ofBalancedAccuracy(Tally tally) {
    double[] slacks =
        tally.present().stream().mapToDouble(each -> ofShare(each.members())).toArray();
    return MathEx.norm(slacks) / slacks.length;
  }

  /**
   * Newcombe's (2006) score bound for an AUC of 1: the value that lies 1.96 of its own standard
   * errors below, by Hanley and McNeil's variance with the mean of the two sizes.
   */
  static double ofAuc(Counts counts) {
    double pairs = counts.members() * counts.others();
    double size = (counts.members() + counts.others()) / 2;
    UnivariateFunction excess =
        auc ->
            (1 - auc) * pairs
                - Z * Z * auc * (1 + (size - 1) * ((1 - auc) / (2 - auc) + auc / (1 + auc)));
    return pairs > 0 ? 1 - UnivariateSolverUtils.solve(excess, 0, 1, 1e-9) : Double.NaN;
  }
}
