package org.topofm.feature;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.EigenDecomposition;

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
    int n = matrix.length;
    double mean = meanVariance(matrix);
    double[] upper = new double[n * (n + 1) / 2];
    if (!(mean > 0 && Double.isFinite(mean))) {
      Arrays.fill(upper, Double.NaN);
      return upper;
    }
    EigenDecomposition eigen =
        new EigenDecomposition(new Array2DRowRealMatrix(matrix, false).scalarMultiply(1 / mean));
    double smallest = Arrays.stream(eigen.getRealEigenvalues()).min().orElseThrow();
    double shrink = smallest < FLOOR ? (FLOOR - smallest) / (1 - smallest) : 0;
    double[] logs =
        Arrays.stream(eigen.getRealEigenvalues())
            .map(value -> Math.log(mean * ((1 - shrink) * value + shrink)))
            .toArray();
    double[][] v = eigen.getV().getData();
    for (int i = 0, at = 0; i < n; i++) {
      for (int j = i; j < n; j++, at++) {
        for (int k = 0; k < n; k++) {
          upper[at] += v[i][k] * logs[k] * v[j][k];
        }
      }
    }
    return upper;
  }
}
