package org.topofm.feature;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.exception.MaxCountExceededException;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.stat.StatUtils;

/** Covariance matrices of segments, and their logarithms as rows. */
final class Covariances {
  /**
   * A matrix is shrunk towards the identity until its smallest eigenvalue is this share of the mean
   * one.
   */
  private static final double FLOOR = 1e-6;

  private Covariances() {}

  /** X X^T / n over {@code length} samples of each series, from {@code from} on. */
  static double[][] of(List<double[]> series, int from, int length) {
    double[][] matrix = new double[series.size()][series.size()];
    for (int i = 0; i < matrix.length; i++) {
      for (int j = i; j < matrix.length; j++) {
        double[] a = series.get(i);
        double[] b = series.get(j);
        double sum = 0;
        for (int t = from; t < from + length; t++) {
          sum += a[t] * b[t];
        }
        matrix[i][j] = sum / length;
        matrix[j][i] = sum / length;
      }
    }
    return matrix;
  }

  static double meanVariance(double[][] matrix) {
    return IntStream.range(0, matrix.length).mapToDouble(i -> matrix[i][i]).average().orElseThrow();
  }

  /** The upper triangle of the matrix logarithm, row by row. */
  static double[] upperLogarithm(double[][] matrix) {
    double mean = meanVariance(matrix);
    if (!(mean > 0 && Double.isFinite(mean))) {
      double[] undefined = new double[matrix.length * (matrix.length + 1) / 2];
      Arrays.fill(undefined, Double.NaN);
      return undefined;
    }
    Eigen eigen = Eigen.of(matrix, mean);
    double smallest = StatUtils.min(eigen.values);
    double shrink = smallest < FLOOR ? (FLOOR - smallest) / (1 - smallest) : 0;
    return eigen.upper(
        Arrays.stream(eigen.values)
            .map(value -> Math.log(mean * ((1 - shrink) * value + shrink)))
            .toArray());
  }

  /** The matrix of which {@code upper} is the {@link #upperLogarithm}. */
  static double[][] exponential(double[] upper, int side) {
    Eigen eigen = Eigen.of(symmetric(upper, side), 1);
    return symmetric(eigen.upper(Arrays.stream(eigen.values).map(Math::exp).toArray()), side);
  }

  /** A symmetric matrix from its upper triangle. */
  static double[][] symmetric(double[] upper, int side) {
    double[][] matrix = new double[side][side];
    for (int i = 0, at = 0; i < side; i++) {
      for (int j = i; j < side; j++, at++) {
        matrix[i][j] = upper[at];
        matrix[j][i] = upper[at];
      }
    }
    return matrix;
  }

  /** A symmetric matrix's eigenvalues, in some unit, and its eigenvectors as columns. */
  private record Eigen(double[] values, double[][] vectors) {
    /**
     * Commons Math wants each eigenvalue to its own last digit, and may give up on those that are
     * zero but for rounding. It does not once they are all raised by one unit, which costs a few
     * digits.
     */
    static Eigen of(double[][] matrix, double unit) {
      RealMatrix scaled = new Array2DRowRealMatrix(matrix, false).scalarMultiply(1 / unit);
      try {
        return of(new EigenDecomposition(scaled), 0);
      } catch (MaxCountExceededException singular) {
        return of(
            new EigenDecomposition(scaled.add(MatrixUtils.createRealIdentityMatrix(matrix.length))),
            1);
      }
    }

    private static Eigen of(EigenDecomposition found, double raisedBy) {
      return new Eigen(
          Arrays.stream(found.getRealEigenvalues()).map(value -> value - raisedBy).toArray(),
          found.getV().getData());
    }

    /** The upper triangle of the matrix that has these eigenvectors and other eigenvalues. */
    double[] upper(double[] others) {
      int n = others.length;
      double[] upper = new double[n * (n + 1) / 2];
      for (int i = 0, at = 0; i < n; i++) {
        for (int j = i; j < n; j++, at++) {
          for (int k = 0; k < n; k++) {
            upper[at] += vectors[i][k] * others[k] * vectors[j][k];
          }
        }
      }
      return upper;
    }
  }
}
