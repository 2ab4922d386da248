package org.topofm.feature;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.topofm.core.Text;
import org.topofm.core.Workers;
import org.topofm.signal.Filter;
import org.topofm.signal.Quality;
import org.topofm.signal.Stretch;

/** For each band, the upper triangle of the matrix logarithm of the channels' covariance. */
final class CovarianceSet implements FeatureSet {
  /**
   * A matrix is shrunk towards the identity until its smallest eigenvalue is this share of the mean
   * one.
   */
  private static final double FLOOR = 1e-6;

  private final List<Double> edges;

  CovarianceSet(FeatureOptions options) {
    edges = options.numbers("covariance-bands");
  }

  @Override
  public String name() {
    return "covariance";
  }

  @Override
  public List<String> features() {
    return IntStream.range(0, edges.size() / 2)
        .mapToObj(b -> "cov-" + bandName(edges.get(2 * b), edges.get(2 * b + 1)))
        .toList();
  }

  @Override
  public String key() {
    return name() + edges;
  }

  @Override
  public void check(String source, double rate, int samples) {
    Filter.requireBelowNyquist(
        source,
        "the highest covariance band edge",
        Collections.max(edges),
        rate,
        "set features.covariance-bands lower");
  }

  @Override
  public List<Column> columns(List<String> channels) {
    List<Column> columns = new ArrayList<>();
    for (String feature : features()) {
      for (int i = 0; i < channels.size(); i++) {
        for (int j = i; j < channels.size(); j++) {
          columns.add(
              new Column(
                  feature + "." + channels.get(i) + "-" + channels.get(j),
                  feature,
                  List.of(channels.get(i), channels.get(j))));
        }
      }
    }
    return columns;
  }

  @Override
  public double[][] compute(Stretch block, Workers workers) {
    int channels = block.signal().length;
    int width = channels * (channels + 1) / 2;
    double[][] rows =
        Arrays.stream(block.quality())
            .map(quality -> new double[quality == Quality.GOOD ? width * edges.size() / 2 : 0])
            .toArray(double[][]::new);
    for (int b = 0; b < edges.size() / 2; b++) {
      int offset = b * width;
      Filter filter = Filter.butterworth(4, edges.get(2 * b), edges.get(2 * b + 1), block.rate());
      List<double[]> band = workers.map(channels, c -> filter.zeroPhase(block.signal()[c]));
      workers.forEach(
          rows.length,
          s -> {
            if (rows[s].length > 0) {
              System.arraycopy(
                  upperLogarithm(covariance(band, block.starts()[s], block.length())),
                  0,
                  rows[s],
                  offset,
                  width);
            }
          });
    }
    return rows;
  }

  private static double[][] covariance(List<double[]> band, int from, int length) {
    double[][] matrix = new double[band.size()][band.size()];
    for (int i = 0; i < matrix.length; i++) {
      for (int j = i; j < matrix.length; j++) {
        double[] a = band.get(i);
        double[] b = band.get(j);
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

  static double[] upperLogarithm(double[][] matrix) {
    int n = matrix.length;
    double mean = IntStream.range(0, n).mapToDouble(i -> matrix[i][i]).average().orElseThrow();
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

  private static String bandName(double low, double high) {
    String range = Text.number(low) + "-" + Text.number(high);
    return Map.of(
            "1-4", "delta", "4-8", "theta", "8-13", "alpha", "13-30", "beta", "30-45", "gamma")
        .getOrDefault(range, range.replace('.', '_') + "hz");
  }
}
