package org.topofm.feature.signal;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.topofm.core.BadInputException;
import org.topofm.core.Text;
import uk.me.berndporr.iirj.Biquad;
import uk.me.berndporr.iirj.Butterworth;

/**
 * A cascade of second-order sections. {@link #zeroPhase} equals SciPy's {@code sosfiltfilt} with
 * its defaults.
 */
public final class Filter {
  private static final double[] UNCHANGED = {1, 0, 0, 0, 0};

  /** Each row is b0, b1, b2, a1, a2. */
  private final double[][] sections;

  private final int poles;

  private Filter(double[][] sections, int poles) {
    this.sections = sections;
    this.poles = poles;
  }

  /** A Butterworth band-pass, or a low-pass if {@code low} is 0. */
  public static Filter butterworth(int order, double low, double high, double rate) {
    Butterworth design = new Butterworth();
    if (low > 0) {
      design.bandPass(order, rate, (low + high) / 2, high - low);
    } else {
      design.lowPass(order, rate, high);
    }
    double[][] sections = new double[design.getNumBiquads()][];
    for (int s = 0; s < sections.length; s++) {
      Biquad q = design.getBiquad(s);
      sections[s] =
          DoubleStream.of(q.getB0(), q.getB1(), q.getB2(), q.getA1(), q.getA2())
              .map(value -> value / q.getA0())
              .toArray();
    }
    return new Filter(sections, low > 0 ? 2 * order : order);
  }

  /** A second-order notch with a quality factor of 30. */
  public static Filter notch(double hertz, double rate) {
    double angle = 2 * Math.PI * hertz / rate;
    double gain = 1 / (1 + Math.tan(angle / 60));
    double middle = -2 * gain * Math.cos(angle);
    return new Filter(new double[][] {{gain, middle, gain, middle, 2 * gain - 1}}, 2);
  }

  /** Refuses a frequency that the rate cannot carry. */
  public static void requireBelowNyquist(
      Object where, String what, double hertz, double rate, String fix) {
    if (hertz >= rate / 2) {
      throw new BadInputException(
          where,
          what
              + " of "
              + Text.number(hertz)
              + " Hz is not below half the rate of "
              + Text.number(rate)
              + " Hz",
          fix);
    }
  }

  /** Filters forward and backward, over an odd extension of both ends. */
  public double[] zeroPhase(double[] x) {
    int n = x.length;
    int pad = Math.min(3 * (poles + 1), n - 1);
    double[] y = new double[n + 2 * pad];
    System.arraycopy(x, 0, y, pad, n);
    for (int i = 1; i <= pad; i++) {
      y[pad - i] = 2 * x[0] - x[i];
      y[pad + n - 1 + i] = 2 * x[n - 1] - x[n - 1 - i];
    }
    run(y, 0, 1);
    run(y, y.length - 1, -1);
    return Arrays.copyOfRange(y, pad, pad + n);
  }

  /** Filters forward only, from the steady state of the first sample. */
  public double[] forward(double[] x) {
    double[] y = x.clone();
    run(y, 0, 1);
    return y;
  }

  /** Each section waits for its own last output, so two in one loop take little longer than one. */
  private void run(double[] y, int first, int step) {
    for (int s = 0; s < sections.length; s += 2) {
      Section one = new Section(sections[s], y[first]);
      Section two =
          new Section(s + 1 < sections.length ? sections[s + 1] : UNCHANGED, one.peek(y[first]));
      for (int k = 0, i = first; k < y.length; k++, i += step) {
        y[i] = two.next(one.next(y[i]));
      }
    }
  }

  /** A running section, in the transposed direct form II. */
  private static final class Section {
    private final double b0;
    private final double b1;
    private final double b2;
    private final double a1;
    private final double a2;
    private double z1;
    private double z2;

    /** Starts in the steady state of a constant input. */
    Section(double[] row, double input) {
      b0 = row[0];
      b1 = row[1];
      b2 = row[2];
      a1 = row[3];
      a2 = row[4];
      double steady = input * (b0 + b1 + b2) / (1 + a1 + a2);
      z1 = steady - b0 * input;
      z2 = b2 * input - a2 * steady;
    }

    double peek(double in) {
      return b0 * in + z1;
    }

    double next(double in) {
      double out = peek(in);
      z1 = (b1 * in + z2) - a1 * out;
      z2 = b2 * in - a2 * out;
      return out;
    }
  }
}
