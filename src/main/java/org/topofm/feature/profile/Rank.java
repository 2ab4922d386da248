package org.topofm.feature.profile;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;
import org.topofm.core.math.Indices;
import org.topofm.core.math.Symmetric;
import org.topofm.input.recording.Header;
import org.topofm.input.recording.Recording;
import smile.math.MathEx;

/** How many independent signals a recording's channels hold. ICA and interpolation lower that. */
public final class Rank {
  private static final int MOST_WINDOWS = 30;
  private static final double SECONDS = 2;

  /** A direction is empty if its variance lies this far below the one before it. */
  private static final double CLIFF = 20;

  /** It must also lie this far below the second largest. The largest may be a poor reference. */
  private static final double FAINT = 1e3;

  /** A direction this far below the largest is rounding error, cliff or not. */
  private static final double ROUNDING = 1e11;

  private Rank() {}

  /**
   * The rank of the channels' covariance, over windows that are spread through the recording; NaN
   * if it has too few sound samples. A file's rounding fills an empty direction with faint noise,
   * so the rank ends at a cliff among the eigenvalues, and not at 0.
   */
  public static double of(Recording recording, int[] channels) {
    Header header = recording.header();
    int size = (int) Math.max(1, Math.min(header.samples(), SECONDS * header.rate()));
    double[] sum = new double[channels.length * (channels.length + 1) / 2];
    long samples = 0;
    for (int w : Indices.evenly(header.samples() / size, MOST_WINDOWS)) {
      double[] window = covariance(recording.samples().read(channels, w * size, size));
      if (Arrays.stream(window).allMatch(Double::isFinite)) {
        sum = MathArrays.ebeAdd(sum, window);
        samples += size;
      }
    }
    double[][] matrix = Symmetric.fromUpper(sum, channels.length);
    double unit =
        samples > 2L * channels.length && channels.length > 1 ? Symmetric.meanDiagonal(matrix) : 0;
    return unit > 0 ? counted(Symmetric.Eigen.of(matrix, unit).values()) : Double.NaN;
  }

  private static double[] covariance(double[][] window) {
    for (double[] x : window) {
      double mean = MathEx.mean(x);
      Arrays.setAll(x, t -> x[t] - mean);
    }
    return Symmetric.upper(Symmetric.covariance(List.of(window), 0, window[0].length));
  }

  private static int counted(double[] eigenvalues) {
    double[] falling =
        Arrays.stream(eigenvalues).map(value -> -value).sorted().map(value -> -value).toArray();
    return IntStream.range(1, falling.length)
        .filter(
            i ->
                ROUNDING * falling[i] < falling[0]
                    || (CLIFF * falling[i] < falling[i - 1] && FAINT * falling[i] < falling[1]))
        .findFirst()
        .orElse(falling.length);
  }
}
