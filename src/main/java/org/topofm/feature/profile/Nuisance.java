package org.topofm.feature.profile;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.topofm.core.math.Fourier;
import org.topofm.input.recording.ChannelSummary;
import org.topofm.input.recording.Recording;
import smile.math.MathEx;

/**
 * Four crude properties of a raw recording: its length, offset, amplitude and mains level. Only the
 * amplitude may be brain activity.
 */
public final class Nuisance {
  /** The positions in {@link #of}; the level at 60 Hz follows the one at 50 Hz. */
  public static final int MAINS_50 = 3;

  private Nuisance() {}

  /**
   * Log seconds, mean offset, mean log deviation, and the log height of the 50 and 60 Hz lines over
   * their flanks.
   */
  public static double[] of(Recording recording, int[] channels) {
    List<ChannelSummary> summaries =
        ChannelSummary.of(recording, channels).stream().filter(summary -> !summary.flat()).toList();
    double rate = recording.header().rate();
    double[] power = spectrum(recording, channels, (int) Math.max(2, Math.round(2 * rate)));
    return new double[] {
      Math.log(recording.header().seconds()),
      summaries.stream().mapToDouble(ChannelSummary::mean).average().orElse(0),
      summaries.stream().mapToDouble(summary -> Math.log(summary.std())).average().orElse(0),
      line(power, 50),
      line(power, 60)
    };
  }

  /** The first three values of {@link #of}, and the level at 50 or 60 Hz. */
  public static double[] atMains(double[] all, int hertz) {
    return new double[] {all[0], all[1], all[2], all[MAINS_50 + (hertz == 60 ? 1 : 0)]};
  }

  /**
   * Welch's estimate in bins of half a hertz, over all channels and at most 150 windows spread
   * through the recording.
   */
  private static double[] spectrum(Recording recording, int[] channels, int size) {
    double[] power = new double[size / 2];
    int windows = recording.header().samples() / size;
    for (int w = 0; w < windows; w += 1 + windows / 150) {
      for (double[] x : recording.samples().read(channels, w * size, size)) {
        double[] sizes = Fourier.magnitudes(spectrum(x), 0, power.length);
        for (int k = 0; k < power.length && Double.isFinite(sizes[0]); k++) {
          power[k] += sizes[k] * sizes[k];
        }
      }
    }
    return power;
  }

  /** The complex spectrum of one window, less its mean and under a Hann taper. */
  static double[] spectrum(double[] x) {
    double mean = MathEx.mean(x);
    Arrays.setAll(x, t -> (x[t] - mean) * (1 - Math.cos(2 * Math.PI * t / x.length)));
    return Fourier.spectrum(x, x.length);
  }

  private static double line(double[] power, int hertz) {
    int bin = 2 * hertz;
    if (bin + 6 >= power.length) {
      return 0;
    }
    double flanks =
        IntStream.of(-6, -5, -4, 4, 5, 6).mapToDouble(k -> power[bin + k]).average().orElseThrow();
    double level = Math.log((power[bin - 1] + power[bin] + power[bin + 1]) / 3 / flanks);
    return Double.isFinite(level) ? level : 0;
  }
}
