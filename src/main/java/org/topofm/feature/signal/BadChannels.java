package org.topofm.feature.signal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.stat.StatUtils;
import org.topofm.core.math.Indices;
import org.topofm.core.math.Quantiles;
import org.topofm.input.recording.Header;
import org.topofm.input.recording.Recording;

/**
 * Finds the faulty channels of a recording from that recording alone, and without a unit. Each
 * measure is the median over windows, so that blinks and movements condemn no channel.
 */
public final class BadChannels {
  private static final double WINDOW_SECONDS = 4;
  private static final int MOST_WINDOWS = 40;

  /** Bounds on a channel's deviation, as multiples of the median channel's. */
  private static final double FLAT = 0.02;

  private static final double WILD = 5;

  /** A channel's best correlation with another must reach this, where most reach {@link #USUAL}. */
  private static final double LEAST_CORRELATION = 0.3;

  private static final double USUAL = 0.6;

  private BadChannels() {}

  /** The fault of each of the listed channels. */
  public static ChannelFault[] find(Recording recording, int[] channels) {
    List<double[][]> windows = windows(recording, channels);
    double[] deviation =
        Quantiles.medians(
            windows.stream()
                .map(window -> Arrays.stream(window).mapToDouble(BadChannels::norm).toArray())
                .toList());
    double usual = median(Arrays.stream(deviation).filter(value -> value > 0));
    ChannelFault[] faults = new ChannelFault[channels.length];
    Arrays.setAll(
        faults,
        c ->
            !(deviation[c] > FLAT * usual)
                ? ChannelFault.FLAT
                : deviation[c] > WILD * usual ? ChannelFault.WILD : ChannelFault.NONE);

    int[] live = Indices.where(faults.length, c -> faults[c] == ChannelFault.NONE);
    double[] correlation =
        Quantiles.medians(windows.stream().map(window -> bestCorrelations(window, live)).toList());
    boolean correlated = median(Arrays.stream(correlation)) >= USUAL;
    for (int i = 0; correlated && i < live.length; i++) {
      faults[live[i]] =
          correlation[i] < LEAST_CORRELATION ? ChannelFault.UNCORRELATED : ChannelFault.NONE;
    }
    return faults;
  }

  /**
   * Windows spread over the recording, at 1-40 Hz. A channel that is constant or missing in one is
   * zero there.
   */
  private static List<double[][]> windows(Recording recording, int[] channels) {
    Header header = recording.header();
    int length = (int) Math.max(1, Math.min(header.samples(), WINDOW_SECONDS * header.rate()));
    int count = Math.min(MOST_WINDOWS, header.samples() / length);
    double high = Math.min(40, 0.4 * header.rate());
    Filter band = Filter.butterworth(2, Math.min(1, high / 10), high, header.rate());
    List<double[][]> windows = new ArrayList<>();
    for (int w = 0; w < count; w++) {
      double[][] window =
          recording.samples().read(channels, (int) ((long) w * header.samples() / count), length);
      Arrays.setAll(
          window,
          c -> {
            double range = StatUtils.max(window[c]) - StatUtils.min(window[c]);
            return range > 0 && Arrays.stream(window[c]).allMatch(Double::isFinite)
                ? band.zeroPhase(window[c])
                : new double[length];
          });
      // A stretch in which every channel is lost says nothing of any one of them.
      if (Arrays.stream(window).anyMatch(x -> norm(x) > 0)) {
        windows.add(window);
      }
    }
    return windows.isEmpty() ? List.<double[][]>of(new double[channels.length][1]) : windows;
  }

  private static double[] bestCorrelations(double[][] window, int[] live) {
    double[] norms = Arrays.stream(live).mapToDouble(c -> norm(window[c])).toArray();
    double[] best = new double[live.length];
    for (int a = 0; a < live.length; a++) {
      for (int b = 0; b < a; b++) {
        double size = norms[a] * norms[b];
        double correlation = size > 0 ? Math.abs(dot(window[live[a]], window[live[b]])) / size : 0;
        best[a] = Math.max(best[a], correlation);
        best[b] = Math.max(best[b], correlation);
      }
    }
    return best;
  }

  private static double median(DoubleStream values) {
    return StatUtils.percentile(values.toArray(), 50);
  }

  private static double norm(double[] x) {
    return Math.sqrt(dot(x, x));
  }

  private static double dot(double[] x, double[] y) {
    double sum = 0;
    for (int t = 0; t < x.length; t++) {
      sum += x[t] * y[t];
    }
    return sum;
  }
}
