package org.topofm.input.recording;

import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;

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

  /** Parts that follow each other, each from one of the rising {@code starts}. */
  static Samples joined(List<Integer> starts, IntFunction<Samples> part) {
    return (channels, from, count) -> {
      double[][] window = new double[channels.length][count];
      int found = Collections.binarySearch(starts, from);
      for (int p = found < 0 ? -found - 2 : found, done = 0; done < count; p++) {
        int some =
            (p + 1 < starts.size() ? Math.min(count, starts.get(p + 1) - from) : count) - done;
        double[][] read = part.apply(p).read(channels, from + done - starts.get(p), some);
        for (int c = 0; c < channels.length; c++) {
          System.arraycopy(read[c], 0, window[c], done, some);
        }
        done += some;
      }
      return window;
    };
  }

  /** One value by its place. */
  interface Lookup {
    double at(int channel, int sample);
  }
}
