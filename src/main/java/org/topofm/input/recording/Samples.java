package org.topofm.input.recording;

/** A recording's values, read a window at a time so that a long file never has to fit in memory. */
public interface Samples {
  /** New arrays, one a listed channel, of {@code count} samples from {@code from}. */
  double[][] read(int[] channels, int from, int count);

  /** Values that are already in memory, one array a channel. */
  static Samples of(double[][] values) {
    return of((channel, sample) -> values[channel][sample]);
  }

  /** Values that can be looked up one by one. */
  static Samples of(Lookup values) {
    return (channels, from, count) -> {
      double[][] window = new double[channels.length][count];
      for (int t = 0; t < count; t++) {
        for (int c = 0; c < channels.length; c++) {
          window[c][t] = values.at(channels[c], from + t);
        }
      }
      return window;
    };
  }

  /** One value by its place. */
  interface Lookup {
    double at(int channel, int sample);
  }
}
