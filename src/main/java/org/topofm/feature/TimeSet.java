package org.topofm.feature;

import java.util.List;

/** Hjorth's (1970) three parameters, the range, and the shape of the amplitude distribution. */
final class TimeSet implements ChannelSet {
  @Override
  public String name() {
    return "time";
  }

  @Override
  public List<String> features() {
    return List.of("activity", "mobility", "complexity", "peak-to-peak", "skewness", "kurtosis");
  }

  @Override
  public double[] of(double[] x, double rate) {
    Moments moments = Moments.of(x);
    double[] slope = Series.differences(x);
    double first = Moments.of(slope).variance();
    double mobility = Math.sqrt(first / moments.variance());
    double complexity =
        Math.sqrt(Moments.of(Series.differences(slope)).variance() / first) / mobility;
    return new double[] {
      moments.variance(),
      mobility,
      complexity,
      Series.range(x),
      moments.skewness(),
      moments.kurtosis()
    };
  }
}
