package org.topofm.model.learn.classifier;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.topofm.model.learn.ClassMoments;
import org.topofm.model.learn.LabelledRows;
import smile.stat.distribution.GaussianDistribution;

/**
 * Gaussian naive Bayes. The first index of {@code means} and {@code deviations} is 1 for the class
 * and 0 for the rest.
 */
record NaiveBayes(double priorLogOdds, double[][] means, double[][] deviations) implements Scorer {
  static NaiveBayes fit(LabelledRows training, int[] y, Parameters none) {
    double[] weights = training.weights();
    ClassMoments rest = ClassMoments.of(training.x(), y, 0, row -> weights[row]);
    ClassMoments positive = ClassMoments.of(training.x(), y, 1, row -> weights[row]);
    // The floor keeps a column that is constant within a class from dividing by 0.
    UnaryOperator<double[]> deviations =
        variances -> Arrays.stream(variances).map(variance -> Math.sqrt(variance + 1e-9)).toArray();
    return new NaiveBayes(
        Math.log(positive.count() / rest.count()),
        new double[][] {rest.means(), positive.means()},
        new double[][] {
          deviations.apply(rest.variances()), deviations.apply(positive.variances())
        });
  }

  /**
   * Sums Smile's log densities itself, as Smile's own posterior is NaN once both likelihoods
   * underflow.
   */
  @Override
  public double[] score(float[][] rows) {
    double[] odds = new double[rows.length];
    for (int c = 0; c < means[0].length; c++) {
      GaussianDistribution rest = new GaussianDistribution(means[0][c], deviations[0][c]);
      GaussianDistribution positive = new GaussianDistribution(means[1][c], deviations[1][c]);
      for (int r = 0; r < rows.length; r++) {
        odds[r] += positive.logp(rows[r][c]) - rest.logp(rows[r][c]);
      }
    }
    return Arrays.stream(odds).map(sum -> Math.tanh((sum + priorLogOdds) / 2)).toArray();
  }
}
