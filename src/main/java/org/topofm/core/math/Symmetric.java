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
    int count = series.size();
    // The last series is repeated to fill the last tile.
    double[][] x =
        IntStream.range(0, count + 3)
            .mapToObj(i -> series.get(Math.min(count - 1, i)))
            .toArray(double[][]::new);
    double[][] matrix = new double[count][count];
    for (int i = 0; i < count; i += 2) {
      for (int j = i; j < count; j += 4) {
        double[] sums = products(x, i, j, from, from + length);
        for (int row = i; row < Math.min(count, i + 2); row++) {
          for (int column = j; column < Math.min(count, j + 4); column++) {
            matrix[row][column] = sums[4 * (row - i) + column - j] / length;
            matrix[column][row] = matrix[row][column];
          }
        }
      }
    }
    return matrix;
  }

  /**
   * The products of two series from {@code i} on with four from {@code j} on. Eight sums at once
   * keep the processor busy.
   */
  private static double[] products(double[][] x, int i, int j, int from, int to) {
    double[] p = x[i];
    double[] q = x[i + 1];
    double[] a = x[j];
    double[] b = x[j + 1];
    double[] c = x[j + 2];
    double[] d = x[j + 3];
    double pa = 0;
    double pb = 0;
    double pc = 0;
    double pd = 0;
    double qa = 0;
    double qb = 0;
    double qc = 0;
    double qd = 0;
    for (int t = from; t < to; t++) {
      pa += p[t] * a[t];
      pb += p[t] * b[t];
      pc += p[t] * c[t];
      pd += p[t] * d[t];
      qa += q[t] * a[t];
      qb += q[t] * b[t];
      qc += q[t] * c[t];
      qd += q[t] * d[t];
    }
    return new double[] {pa, pb, pc, pd, qa, qb, qc, qd};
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
