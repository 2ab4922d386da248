package org.topofm.feature;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Statistics of a three-level Daubechies-4 decomposition with symmetric extension. */
final class WaveletSet implements ChannelSet {
  private static final double[] LOW = {
    -0.010597401785069032,
    0.0328830116668852,
    0.030841381835560764,
    -0.18703481171909309,
    -0.027983769416859854,
    0.6308807679298589,
    0.7148465705529157,
    0.2303778133088965
  };
  private static final double[] HIGH =
      IntStream.range(0, LOW.length)
          .mapToDouble(k -> (k % 2 == 0 ? -1 : 1) * LOW[LOW.length - 1 - k])
          .toArray();

  @Override
  public String name() {
    return "wavelet";
  }

  @Override
  public List<String> features() {
    return Series.names(Stream.of("dwt-a3", "dwt-d3", "dwt-d2", "dwt-d1"), Series.SUMMARY);
  }

  @Override
  public List<Band> reads(String feature, double rate) {
    int part = features().indexOf(feature) / Series.SUMMARY.size();
    double high = rate / (16 >> part);
    return List.of(new Band(part == 0 ? 0 : high / 2, high));
  }

  @Override
  public int shortest() {
    return LOW.length;
  }

  @Override
  public double[] of(double[] x, double rate) {
    double[] first = halve(x, LOW);
    double[] second = halve(first, LOW);
    return Series.summary(
        List.of(halve(second, LOW), halve(second, HIGH), halve(first, HIGH), halve(x, HIGH)));
  }

  private static double[] halve(double[] x, double[] taps) {
    double[] y = new double[(x.length + taps.length - 1) / 2];
    for (int i = 0; i < y.length; i++) {
      for (int k = 0; k < taps.length; k++) {
        int t = 2 * i + 1 - k;
        y[i] += taps[k] * x[t < 0 ? -t - 1 : t >= x.length ? 2 * x.length - 1 - t : t];
      }
    }
    return y;
  }
}
