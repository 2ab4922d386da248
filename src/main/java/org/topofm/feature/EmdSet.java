package org.topofm.feature;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.interpolation.SplineInterpolator;
import org.apache.commons.math3.analysis.polynomials.PolynomialFunction;

/**
 * Statistics of the first intrinsic mode functions of the empirical mode decomposition (Huang et
 * al., 1998).
 */
final class EmdSet implements ChannelSet {
  private static final int MODES = 3;
  private static final int MOST_SIFTS = 50;

  /** Sifting ends once the envelopes' mean holds less than this share of the energy. */
  private static final double TOLERANCE = 0.05;

  /** Extrema mirrored beyond each end. */
  private static final int MIRRORED = 2;

  @Override
  public String name() {
    return "emd";
  }

  @Override
  public List<String> features() {
    return Series.names(
        IntStream.rangeClosed(1, MODES).mapToObj(i -> "emd-imf" + i), Series.SUMMARY);
  }

  @Override
  public double[] of(double[] x, double rate) {
    return Series.summary(decompose(x).subList(0, MODES));
  }

  /** The modes, then the residue. A mode that the signal does not hold is all zeros. */
  static List<double[]> decompose(double[] x) {
    List<double[]> parts = new ArrayList<>();
    double[] residue = x.clone();
    for (int m = 0; m < MODES; m++) {
      double[] mode = sift(residue);
      Arrays.setAll(residue, t -> residue[t] - mode[t]);
      parts.add(mode);
    }
    parts.add(residue);
    return parts;
  }

  private static double[] sift(double[] x) {
    double[] mode = x.clone();
    for (int round = 0; round < MOST_SIFTS; round++) {
      int[] peaks = extrema(mode, 1);
      int[] troughs = extrema(mode, -1);
      if (peaks.length + troughs.length < 3 || peaks.length == 0 || troughs.length == 0) {
        return round == 0 ? new double[x.length] : mode;
      }
      double[] mean = new double[x.length];
      addHalfEnvelope(mode, peaks, mean);
      addHalfEnvelope(mode, troughs, mean);
      double before = Series.energy(mode);
      Arrays.setAll(mode, t -> mode[t] - mean[t]);
      if (!(Series.energy(mean) > TOLERANCE * before)) {
        break;
      }
    }
    return mode;
  }

  /** The peaks of {@code sign * x}; a level top counts once, at its middle. */
  private static int[] extrema(double[] x, int sign) {
    int[] found = new int[x.length / 2 + 1];
    int count = 0;
    int rise = -1;
    for (int t = 1; t < x.length; t++) {
      double change = sign * (x[t] - x[t - 1]);
      if (change > 0) {
        rise = t;
      } else if (change < 0 && rise >= 0) {
        found[count++] = (rise + t - 1) / 2;
        rise = -1;
      }
    }
    return Arrays.copyOf(found, count);
  }

  private static void addHalfEnvelope(double[] x, int[] at, double[] sum) {
    int extra = Math.min(MIRRORED, at.length);
    double[] times = new double[at.length + 2 * extra];
    double[] values = new double[times.length];
    for (int k = 0; k < times.length; k++) {
      int i = k - extra;
      int source = at[i < 0 ? -i - 1 : i >= at.length ? 2 * at.length - 1 - i : i];
      times[k] = i < 0 ? -source : i >= at.length ? 2 * (x.length - 1) - source : source;
      values[k] = x[source];
    }
    PolynomialFunction[] pieces =
        new SplineInterpolator().interpolate(times, values).getPolynomials();
    for (int t = 0, k = 0; t < x.length; t++) {
      while (times[k + 1] < t) {
        k++;
      }
      sum[t] += pieces[k].value(t - times[k]) / 2;
    }
  }
}
