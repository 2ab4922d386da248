package org.topofm.feature;

import java.util.Arrays;
import org.apache.commons.math3.stat.StatUtils;
import org.topofm.core.math.Symmetric;

/** The logarithms of covariance matrices as rows, and the way back. */
final class Covariances {
  /**
   * A matrix is shrunk towards the identity until its smallest eigenvalue is this share of the mean
   * one.
   */
  private static final double FLOOR = 1e-6;

  private Covariances() {}

  /** The upper triangle of the matrix logarithm, row by row. */
  static double[] upperLogarithm(double[][] matrix) {
    double mean = Symmetric.meanDiagonal(matrix);
    if (!(mean > 0 && Double.isFinite(mean))) {
      double[] undefined = new double[matrix.length * (matrix.length + 1) / 2];
      Arrays.fill(undefined, Double.NaN);
      return undefined;
    }
    Symmetric.Eigen eigen = Symmetric.Eigen.of(matrix, mean);
    double smallest = StatUtils.min(eigen.values());
    double shrink = smallest < FLOOR ? (FLOOR - smallest) / (1 - smallest) : 0;
    return eigen.upper(
        Arrays.stream(eigen.values())
            .map(value -> Math.log(mean * ((1 - shrink) * value + shrink)))
            .toArray());
  }

  /** The matrix of which {@code upper} is the {@link #upperLogarithm}. */
  static double[][] exponential(double[] upper, int side) {
    Symmetric.Eigen eigen = Symmetric.Eigen.of(Symmetric.fromUpper(upper, side), 1);
    return Symmetric.fromUpper(
        eigen.upper(Arrays.stream(eigen.values()).map(Math::exp).toArray()), side);
  }
}
