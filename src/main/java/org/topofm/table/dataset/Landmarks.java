package org.topofm.table.dataset;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;
import org.topofm.input.recording.Recording;

/**
 * The steepest steps of a recording, by which any stretch of it can be known again whatever its
 * start, gain, offset or reference. They are taken of the difference between two channels, so that
 * a calibration pulse, which every channel carries, has none.
 */
final class Landmarks {
  /** A landmark is the largest step within this many seconds either way. */
  private static final double REACH = 0.125;

  private static final int WINDOW = 1 << 16;

  private Landmarks() {}

  /** For the first two channels and then the last two: a row of samples, and one of heights. */
  static double[][] of(Recording recording, int[] channels) {
    int n = channels.length;
    double[][] first = between(recording, Arrays.copyOf(channels, Math.min(2, n)));
    if (n < 3) {
      return first;
    }
    double[][] last = between(recording, Arrays.copyOfRange(channels, n - 2, n));
    return new double[][] {first[0], first[1], last[0], last[1]};
  }

  private static double[][] between(Recording recording, int[] pair) {
    int length = recording.header().samples();
    int reach = (int) Math.max(8, Math.round(REACH * recording.header().rate()));
    DoubleStream.Builder samples = DoubleStream.builder();
    DoubleStream.Builder heights = DoubleStream.builder();
    for (long from = 0; from < length; from += WINDOW) {
      int count = (int) Math.min(WINDOW + 2L * reach + 1, length - from);
      double[] steps = steps(recording.samples().read(pair, (int) from, count));
      for (int t = reach; t < steps.length - reach; t++) {
        if (peak(steps, t, reach)) {
          samples.add((double) from + t);
          heights.add((float) steps[t]);
        }
      }
    }
    return new double[][] {samples.build().toArray(), heights.build().toArray()};
  }

  private static double[] steps(double[][] x) {
    double[] signal = x.length == 1 ? x[0] : MathArrays.ebeSubtract(x[0], x[1]);
    return IntStream.range(1, signal.length)
        .mapToDouble(t -> Math.abs(signal[t] - signal[t - 1]))
        .toArray();
  }

  /** The margin keeps rounding from choosing between equal steps. */
  private static boolean peak(double[] steps, int at, int reach) {
    double bar = steps[at] * (1 - 1e-6);
    for (int k = 1; k <= reach; k++) {
      if (!(bar > steps[at - k] && bar > steps[at + k])) {
        return false;
      }
    }
    return true;
  }
}
