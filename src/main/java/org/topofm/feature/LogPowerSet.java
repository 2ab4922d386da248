package org.topofm.feature;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.topofm.core.Workers;
import org.topofm.feature.signal.Stretch;

/**
 * The natural logarithm of each band's mean square. For a Gaussian signal that is its differential
 * entropy, but for a constant and a factor.
 */
record LogPowerSet(List<Double> edges) implements ChannelSet {
  private static final String SETTING = "power-bands";

  LogPowerSet(FeatureOptions options) {
    this(options.numbers(SETTING));
  }

  @Override
  public List<FeatureSet> parts() {
    return Band.of(edges).stream().<FeatureSet>map(band -> new LogPowerSet(band.edges())).toList();
  }

  @Override
  public String name() {
    return "log-power";
  }

  @Override
  public List<String> features() {
    return Band.of(edges).stream().map(band -> name() + "-" + band.name()).toList();
  }

  @Override
  public List<Band> reads(String feature, double rate) {
    return List.of(Band.of(edges).get(features().indexOf(feature)));
  }

  @Override
  public Optional<String> bandSetting() {
    return Optional.of(SETTING);
  }

  @Override
  public String key() {
    return name() + edges;
  }

  @Override
  public void check(String source, double rate, int samples) {
    ChannelSet.super.check(source, rate, samples);
    Band.check(source, SETTING, Band.of(edges), rate);
  }

  @Override
  public Stream<Stretch> bands(Stretch block, Workers workers) {
    return Band.of(edges).stream()
        .map(band -> block.with(band.filtered(block, workers).toArray(double[][]::new)));
  }

  @Override
  public double[] of(double[] x, double rate) {
    return new double[] {Math.log(Series.energy(x) / x.length)};
  }
}
