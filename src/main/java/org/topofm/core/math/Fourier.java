package org.topofm.core.math;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jtransforms.fft.DoubleFFT_1D;
import pl.edu.icm.jlargearrays.ConcurrencyUtils;

/**
 * Transforms from JTransforms, on the calling thread. Complex arrays alternate real and imaginary
 * parts.
 */
public final class Fourier {
  private static final ThreadLocal<Plan> LAST =
      ThreadLocal.withInitial(() -> new Plan(1, new DoubleFFT_1D(1)));

  static {
    ConcurrencyUtils.setNumberOfThreads(1);
  }

  private record Plan(int size, DoubleFFT_1D transform) {}

  private Fourier() {}

  /** The complex spectrum of {@code x}, padded with zeros to {@code size}. */
  public static double[] spectrum(double[] x, int size) {
    double[] values = Arrays.copyOf(x, 2 * size);
    plan(size).realForwardFull(values);
    return values;
  }

  /** Transforms a complex array in place. */
  public static void forward(double[] values) {
    plan(values.length / 2).complexForward(values);
  }

  /** Undoes {@link #forward} in place. */
  public static void inverse(double[] values) {
    plan(values.length / 2).complexInverse(values, true);
  }

  /** The absolute values of {@code count} complex numbers, starting with number {@code from}. */
  public static double[] magnitudes(double[] values, int from, int count) {
    double[] sizes = new double[count];
    for (int i = 0, at = 2 * from; i < count; i++, at += 2) {
      sizes[i] = Math.sqrt(values[at] * values[at] + values[at + 1] * values[at + 1]);
    }
    return sizes;
  }

  /** The real parts of a complex array. */
  public static double[] real(double[] values) {
    return IntStream.range(0, values.length / 2).mapToDouble(i -> values[2 * i]).toArray();
  }

  private static DoubleFFT_1D plan(int size) {
    if (LAST.get().size() != size) {
      LAST.set(new Plan(size, new DoubleFFT_1D(size)));
    }
    return LAST.get().transform();
  }
}
