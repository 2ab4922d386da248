package example;

import org.topofm.spi.ChannelFeature;

/** A feature from outside the jar: the mean absolute step between samples. */
public final class LineLength implements ChannelFeature {
  @Override
  public String name() {
    return "line-length";
  }

  @Override
  public double compute(double[] samples, double rate) {
    double sum = 0;
    for (int t = 1; t < samples.length; t++) {
      sum += Math.abs(samples[t] - samples[t - 1]);
    }
    return sum / (samples.length - 1);
  }
}
