package org.topofm.feature;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.topofm.core.math.Fourier;
import org.topofm.feature.signal.Filter;

/**
 * Amplitude and power in the delta, theta, alpha and beta bands, behind an ideal 0.5-35 Hz mask.
 */
final class BandsSet implements ChannelSet {
  private static final double LOWEST = 0.5;
  private static final double HIGHEST = 35;

  private static final List<String> NAMES = List.of("delta", "theta", "alpha", "beta");

  private final List<Band> bands;

  BandsSet(FeatureOptions options) {
    List<Double> theta = options.numbers("theta-band");
    bands = Band.of(List.of(LOWEST, 4.0, theta.get(0), theta.get(1), 8.0, 12.0, 12.0, HIGHEST));
  }

  @Override
  public String name() {
    return "bands";
  }

  @Override
  public List<String> features() {
    return Stream.concat(
            Series.names(NAMES.stream(), List.of("min", "max", "mean", "power", "relative-power"))
                .stream(),
            Stream.of("theta-alpha-power", "theta-beta-ratio"))
        .toList();
  }

  @Override
  public List<Band> reads(String feature, double rate) {
    return feature.equals("theta-alpha-power")
        ? List.of(new Band(bands.get(1).low(), bands.get(2).high()))
        : NAMES.stream().filter(feature::contains).map(NAMES::indexOf).map(bands::get).toList();
  }

  @Override
  public String key() {
    return name() + List.of(bands.get(1).low(), bands.get(1).high());
  }

  @Override
  public void check(String source, double rate, int samples) {
    ChannelSet.super.check(source, rate, samples);
    Filter.requireBelowNyquist(
        source,
        "the highest band edge",
        Math.max(HIGHEST, bands.get(1).high()),
        rate,
        "leave the bands set out");
  }

  @Override
  public double[] of(double[] x, double rate) {
    int n = x.length;
    double[] spectrum = Fourier.spectrum(x, n);
    for (int k = 0; k < n; k++) {
      double hertz = Math.min(k, n - k) * rate / n;
      if (hertz < LOWEST || hertz > HIGHEST) {
        Arrays.fill(spectrum, 2 * k, 2 * k + 2, 0);
      }
    }
    Fourier.inverse(spectrum);
    double[] clean = Fourier.real(spectrum);
    List<double[]> waves =
        bands.stream()
            .map(band -> Filter.butterworth(3, band.low(), band.high(), rate).forward(clean))
            .toList();
    double[] power = waves.stream().mapToDouble(wave -> Series.energy(wave) / n).toArray();
    DoubleStream.Builder values = DoubleStream.builder();
    for (int b = 0; b < bands.size(); b++) {
      DoubleSummaryStatistics sizes =
          Arrays.stream(Fourier.magnitudes(Fourier.spectrum(waves.get(b), n), 0, n))
              .summaryStatistics();
      values
          .add(sizes.getMin())
          .add(sizes.getMax())
          .add(sizes.getAverage())
          .add(power[b])
          .add(power[b] / Arrays.stream(power).sum());
    }
    return values.add(power[1] + power[2]).add(power[1] / power[3]).build().toArray();
  }
}
