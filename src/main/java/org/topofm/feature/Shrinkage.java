package org.topofm.feature;

import org.apache.commons.math3.util.MathArrays;
import org.topofm.core.math.Symmetric;

/**
 * Moves a covariance towards its mean variance. Cleaning by ICA leaves directions without signal,
 * and a logarithm would magnify which recordings have them.
 *
 * @param share of the mean variance; 0 changes nothing
 */
record Shrinkage(double share) {
  static Shrinkage of(FeatureOptions options) {
    return new Shrinkage(options.number("covariance-shrinkage"));
  }

  /** Shrinks the matrix in place, and returns it. */
  double[][] applied(double[][] matrix) {
    double mean = Symmetric.meanDiagonal(matrix);
    for (int i = 0; i < matrix.length; i++) {
      MathArrays.scaleInPlace(1 - share, matrix[i]);
      matrix[i][i] += share * mean;
    }
    return matrix;
  }

  /** What a cache key gains by it. */
  String key() {
    return share == 0 ? "" : " shrunk by " + share;
  }
}
