package org.topofm.feature.signal;

import java.util.Arrays;

/**
 * A stretch of filtered signal and the segments in it. It reaches beyond them by a margin, so that
 * a feature may filter it further.
 *
 * @param signal one array a channel
 * @param starts where each segment starts in {@code signal}
 * @param lead how many samples of each segment precede its event's onset
 * @param culprits for each segment that is not good, the channel to blame
 */
public record Stretch(
    double[][] signal,
    double rate,
    int[] starts,
    int length,
    int lead,
    Quality[] quality,
    int[] culprits) {
  public double[] segment(int index, int channel) {
    return Arrays.copyOfRange(signal[channel], starts[index], starts[index] + length);
  }

  /** The same segments of another signal. */
  public Stretch with(double[][] other) {
    return new Stretch(other, rate, starts, length, lead, quality, culprits);
  }
}
