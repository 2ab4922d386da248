package org.topofm.feature.signal;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.topofm.core.math.Indices;

/** Finds the segments whose amplitude stands out in their own recording, whatever its unit. */
public final class Outliers {
  private static final int FEWEST_SEGMENTS = 5;

  /** An outlier lies this many robust deviations above the median, on a log scale. */
  private static final double DEVIATIONS = 4;

  /** It is also this many times the median, since a steady recording has almost no spread. */
  private static final double FACTOR = 2;

  private static final double MAD_TO_DEVIATION = 1.4826;

  private Outliers() {}

  /**
   * For each segment the log of each channel's peak-to-peak amplitude; nothing if it is not good.
   */
  public static double[][] ranges(Stretch block) {
    IntFunction<double[]> row =
        s ->
            IntStream.range(0, block.signal().length)
                .mapToObj(c -> block.segment(s, c))
                .mapToDouble(x -> Math.log(StatUtils.max(x) - StatUtils.min(x)))
                .toArray();
    return IntStream.range(0, block.starts().length)
        .mapToObj(s -> block.quality()[s] == Quality.GOOD ? row.apply(s) : new double[0])
        .toArray(double[][]::new);
  }

  /** For each of a whole recording's {@link #ranges}, the channel on which it stands out, or -1. */
  public static int[] culprits(double[][] ranges) {
    int[] culprits = new int[ranges.length];
    Arrays.fill(culprits, -1);
    int[] good = Indices.where(ranges.length, s -> ranges[s].length > 0);
    for (int c = 0; good.length >= FEWEST_SEGMENTS && c < ranges[good[0]].length; c++) {
      int channel = c;
      double[] ofChannel = Arrays.stream(good).mapToDouble(s -> ranges[s][channel]).toArray();
      double median = StatUtils.percentile(ofChannel, 50);
      double spread =
          MAD_TO_DEVIATION
              * StatUtils.percentile(
                  Arrays.stream(ofChannel).map(x -> Math.abs(x - median)).toArray(), 50);
      double limit = median + Math.max(DEVIATIONS * spread, Math.log(FACTOR));
      Arrays.stream(good)
          .filter(s -> culprits[s] < 0 && ranges[s][channel] > limit)
          .forEach(s -> culprits[s] = channel);
    }
    return culprits;
  }
}
