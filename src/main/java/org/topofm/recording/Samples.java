package org.topofm.recording;
import java.util.Arrays;

/** A recording's values, read a window at a time so that a long file never has to fit in memory. */
public interface Samples {
  /** New arrays, one a listed channel, of {@code count} samples from {@code from}. */
  double[][] read(int[] channels, int from, int count);

  /** Values that are already in memory, one array a channel. */
  static Samples of(double[][] values) {
    return (channels, from, count) -> Arrays.stream(channels).mapToObj(c -> Arrays.copyOfRange(values[c], from, from + count)).toArray(double[][]::new);
  }
}
