package org.topofm.feature;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The histogram of symmetrically weighted local binary patterns. */
final class SlbpSet implements ChannelSet {
  private final int neighbours;

  SlbpSet(FeatureOptions options) {
    neighbours = options.whole("slbp-neighbours");
  }

  @Override
  public String name() {
    return "slbp";
  }

  @Override
  public List<String> features() {
    return IntStream.range(0, codes()).mapToObj(code -> "slbp-" + code).toList();
  }

  @Override
  public String key() {
    return name() + neighbours;
  }

  @Override
  public int shortest() {
    return 2 * neighbours + 1;
  }

  @Override
  public double[] of(double[] x, double rate) {
    int[] counts = new int[codes()];
    for (int t = neighbours; t < x.length - neighbours; t++) {
      int code = 0;
      for (int k = 1; k <= neighbours; k++) {
        code += ((x[t - k] >= x[t] ? 1 : 0) + (x[t + k] >= x[t] ? 1 : 0)) << (k - 1);
      }
      counts[code]++;
    }
    return Arrays.stream(counts)
        .mapToDouble(count -> (double) count / (x.length - 2 * neighbours))
        .toArray();
  }

  private int codes() {
    return (2 << neighbours) - 1;
  }
}
