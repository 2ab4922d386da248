package org.topofm.feature;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.topofm.core.Text;
import org.topofm.core.Workers;
import org.topofm.core.math.Symmetric;
import org.topofm.signal.Filter;
import org.topofm.signal.Quality;
import org.topofm.signal.Stretch;

/** For each band, the upper triangle of the matrix logarithm of the channels' covariance. */
final class CovarianceSet implements FeatureSet {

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
                  Covariances.upperLogarithm(
                      Symmetric.covariance(band, block.starts()[s], block.length())),
                  0,
                  rows[s],
                  offset,
                  width);
            }
          });
    }
    return rows;
  }

  @Override
  public double[] filled(Gap gap) {
    return new CovarianceGap(gap, IntStream.range(0, gap.channels()).toArray(), 1).filled();
  }

  private static String bandName(double low, double high) {
    String range = Text.number(low) + "-" + Text.number(high);
    return Map.of(
            "1-4", "delta", "4-8", "theta", "8-13", "alpha", "13-30", "beta", "30-45", "gamma")
        .getOrDefault(range, range.replace('.', '_') + "hz");
  }
}
