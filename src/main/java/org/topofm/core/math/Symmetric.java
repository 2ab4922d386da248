package org.topofm.core.math;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.exception.MaxCountExceededException;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;

/** Symmetric matrices, such as covariances. */
public final class Symmetric {
  /** An eigenvalue below this share of the mean one is rounding error. */
  private static final double NO_SIGNAL = 1e-6;

  private Symmetric() {}

  /** X X^T / n over {@code length} samples of each series, from {@code from} on. */
  public static double[][] covariance(List<double[]> series, int from, int length) {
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

  public static double meanDiagonal(double[][] matrix) {
    return IntStream.range(0, matrix.length).mapToDouble(i -> matrix[i][i]).average().orElseThrow();
  }

  /** The upper triangle, row by row. */
  public static double[] upper(double[][] matrix) {
    return IntStream.range(0, matrix.length)
        .mapToObj(i -> Arrays.copyOfRange(matrix[i], i, matrix.length))
        .flatMapToDouble(Arrays::stream)
        .toArray();
  }

  /**
   * The inverse square root of a covariance. It leaves out the directions in which there is no
   * signal, as there is one under the average reference.
   */
  public static double[][] inverseRoot(double[][] covariance) {
    double unit = meanDiagonal(covariance);
    Eigen eigen = Eigen.of(covariance, unit);
    return fromUpper(
        eigen.upper(
            Arrays.stream(eigen.values)
                .map(value -> value > NO_SIGNAL ? 1 / Math.sqrt(unit * value) : 0)
                .toArray()),
        covariance.length);
  }

  /** A symmetric matrix from its upper triangle. */
  public static double[][] fromUpper(double[] upper, int side) {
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
  public record Eigen(double[] values, double[][] vectors) {
    /**
     * Commons Math wants each eigenvalue to its own last digit, and may give up on those that are
     * zero but for rounding. It does not once they are all raised by one unit, which costs a few
     * digits.
     */
    public static Eigen of(double[][] matrix, double unit) {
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
    public double[] upper(double[] others) {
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
