package org.topofm.core.math;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;

/** Symmetric matrices, such as covariances. */
public final class Symmetric {
  /** An eigenvalue below this share of the mean one is rounding error. */
  private static final double NO_SIGNAL = 1e-6;

  private Symmetric() {}

  /** X X^T / n over {@code length} samples of each series, from {@code from} on. */
  public static double[][] covariance(List<double[]> series, int from, int length) {
    int last = series.size() - 1;
    double[][] matrix = new double[series.size()][series.size()];
    for (int i = 0; i <= last; i++) {
      double[] own = series.get(i);
      // Four sums at once keep the processor busy. Beyond the last series, that one is repeated.
      for (int j = i; j <= last; j += 4) {
        double[] sums =
            products(
                own,
                series.get(j),
                series.get(Math.min(last, j + 1)),
                series.get(Math.min(last, j + 2)),
                series.get(Math.min(last, j + 3)),
                from,
                from + length);
        for (int k = j; k <= Math.min(last, j + 3); k++) {
          matrix[i][k] = sums[k - j] / length;
          matrix[k][i] = matrix[i][k];
        }
      }
    }
    return matrix;
  }

  private static double[] products(
      double[] own, double[] a, double[] b, double[] c, double[] d, int from, int to) {
    double withA = 0;
    double withB = 0;
    double withC = 0;
    double withD = 0;
    for (int t = from; t < to; t++) {
      withA += own[t] * a[t];
      withB += own[t] * b[t];
      withC += own[t] * c[t];
      withD += own[t] * d[t];
    }
    return new double[] {withA, withB, withC, withD};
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

  /** A symmetric matrix's eigenvalues, in some unit, and its eigenvectors as rows. */
  public record Eigen(double[] values, double[][] vectors) {
    public static Eigen of(double[][] matrix, double unit) {
      DMatrixRMaj scaled = new DMatrixRMaj(matrix);
      CommonOps_DDRM.divide(scaled, unit);
      EigenDecomposition_F64<DMatrixRMaj> found =
          DecompositionFactory_DDRM.eig(matrix.length, true, true);
      if (!found.decompose(scaled)) {
        throw new ArithmeticException("the eigenvalues of a symmetric matrix did not converge");
      }
      return new Eigen(
          IntStream.range(0, matrix.length).mapToDouble(k -> found.getEigenvalue(k).real).toArray(),
          IntStream.range(0, matrix.length)
              .mapToObj(k -> found.getEigenVector(k).data)
              .toArray(double[][]::new));
    }

    /** The upper triangle of the matrix that has these eigenvectors and other eigenvalues. */
    public double[] upper(double[] others) {
      int n = others.length;
      double[] upper = new double[n * (n + 1) / 2];
      for (int i = 0, at = 0; i < n; at += n - i, i++) {
        double[] row = new double[n];
        for (int k = 0; k < n; k++) {
          double[] vector = vectors[k];
          double weight = vector[i] * others[k];
          for (int j = i; j < n; j++) {
            row[j] += weight * vector[j];
          }
        }
        System.arraycopy(row, i, upper, at, n - i);
      }
      return upper;
    }
  }
}
