package org.topofm.feature.signal;

import java.util.Arrays;
import org.apache.commons.math3.fraction.Fraction;

/**
 * Changes a rate by a ratio of whole numbers, with a Blackman-windowed sinc that also stops
 * aliasing.
 */
public final class Resampler {
  /** Zero crossings of the sinc on each side. */
  private static final int LOBES = 32;

  private final int up;
  private final int down;
  private final int reach;
  private final double[][] phases;

  public Resampler(double from, double to) {
    Fraction ratio = new Fraction(to / from, 20_000);
    up = Math.max(1, ratio.getNumerator());
    down = ratio.getDenominator();
    double cutoff = Math.min(1, (double) up / down);
    reach = (int) Math.ceil(LOBES / cutoff);
    phases = new double[up == down ? 0 : up][2 * reach + 1];
    for (int phase = 0; phase < phases.length; phase++) {
      double[] taps = phases[phase];
      for (int k = 0; k < taps.length; k++) {
        double distance = k - reach - (double) phase / up;
        double angle = Math.PI * distance * cutoff;
        double edge = Math.PI * distance / (reach + 1);
        taps[k] =
            (angle == 0 ? 1 : Math.sin(angle) / angle)
                * (0.42 + 0.5 * Math.cos(edge) + 0.08 * Math.cos(2 * edge));
      }
      // Each phase passes an offset exactly, or a large offset would turn into a tone.
      double sum = Arrays.stream(taps).sum();
      Arrays.setAll(taps, k -> taps[k] / sum);
    }
  }

  /** How many output samples {@code input} samples give. */
  public long outputs(long input) {
    return (input * up + down - 1) / down;
  }

  /**
   * The last input sample, up to the time of {@code output}, that an output sample falls on
   * exactly.
   */
  long alignedInput(long output) {
    return output / up * down;
  }

  /** How many input samples cover {@code output} samples. */
  long inputs(long output) {
    return (output * down + up - 1) / up;
  }

  public double[] apply(double[] x) {
    if (up == down) {
      return x;
    }
    double[] y = new double[(int) outputs(x.length)];
    for (int i = 0; i < y.length; i++) {
      long position = (long) i * down;
      double[] taps = phases[(int) (position % up)];
      int first = (int) (position / up) - reach;
      double sum = 0;
      for (int k = 0; k < taps.length; k++) {
        sum += taps[k] * x[Math.max(0, Math.min(x.length - 1, first + k))];
      }
      y[i] = sum;
    }
    return y;
  }
}
