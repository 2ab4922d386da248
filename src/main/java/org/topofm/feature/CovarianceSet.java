package org.topofm.feature;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.topofm.core.Workers;
import org.topofm.core.math.Symmetric;
import org.topofm.feature.signal.Quality;
import org.topofm.feature.signal.Stretch;

/** For each band, the upper triangle of the matrix logarithm of the channels' covariance. */
record CovarianceSet(List<Band> bands, Shrinkage shrinkage) implements FeatureSet {

  private static final String SETTING = "covariance-bands";

  CovarianceSet(FeatureOptions options) {
    this(Band.of(options.numbers(SETTING)), Shrinkage.of(options));
  }

  @Override
  public List<FeatureSet> parts() {
    return bands.stream()
        .<FeatureSet>map(band -> new CovarianceSet(List.of(band), shrinkage))
        .toList();
  }

  @Override
  public String name() {
    return "covariance";
  }

  @Override
  public List<String> features() {
    return bands.stream().map(band -> "cov-" + band.name()).toList();
  }

  @Override
  public List<Band> reads(String feature, double rate) {
    return List.of(bands.get(features().indexOf(feature)));
  }

  @Override
  public Optional<String> bandSetting() {
    return Optional.of(SETTING);
  }

  @Override
  public String key() {
    return name()
        + bands.stream().flatMap(band -> band.edges().stream()).toList()
        + shrinkage.key();
  }

  @Override
  public void check(String source, double rate, int samples) {
    Band.check(source, SETTING, bands, rate);
  }

  @Override
  public List<Column> columns(List<String> channels) {
    return features().stream().flatMap(feature -> Column.ofPairs(feature, channels)).toList();
  }

  @Override
  public double[][] compute(Stretch block, Workers workers) {
    int channels = block.signal().length;
    int width = channels * (channels + 1) / 2;
    double[][] rows =
        Arrays.stream(block.quality())
            .map(quality -> new double[quality == Quality.GOOD ? width * bands.size() : 0])
            .toArray(double[][]::new);
    for (int b = 0; b < bands.size(); b++) {
      int offset = b * width;
      List<double[]> band = bands.get(b).filtered(block, workers);
      workers.forEach(
          rows.length,
          s -> {
            if (rows[s].length > 0) {
              System.arraycopy(
                  Covariances.upperLogarithm(
                      shrinkage.applied(
                          Symmetric.covariance(band, block.starts()[s], block.length()))),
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
}
