package org.topofm.feature.signal;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.math3.util.MathArrays;
import org.topofm.core.math.Indices;
import org.topofm.core.math.Symmetric;

/**
 * Euclidean alignment (He and Wu, 2020): a subject's signal times the inverse square root of the
 * mean covariance of its segments. It reads no label.
 */
public record Alignment(double[][] whitening) {
  /**
   * A table of one row: the count of a block's good segments, and then the sum of their
   * covariances.
   */
  public static double[][] moments(Stretch block) {
    int channels = block.signal().length;
    double[] sum = new double[channels * (channels + 1) / 2];
    int[] good = Indices.where(block.starts().length, s -> block.quality()[s] == Quality.GOOD);
    for (int s : good) {
      sum =
          MathArrays.ebeAdd(
              sum,
              Symmetric.upper(
                  Symmetric.covariance(
                      List.of(block.signal()), block.starts()[s], block.length())));
    }
    return new double[][] {ArrayUtils.insert(0, sum, good.length)};
  }

  /** From the {@link #moments} of all of a subject's blocks; empty if they have no good segment. */
  public static Optional<Alignment> of(List<double[]> moments, int channels) {
    double[] total = moments.stream().reduce(MathArrays::ebeAdd).orElseThrow();
    double[][] mean =
        Symmetric.fromUpper(
            MathArrays.scale(1 / total[0], Arrays.copyOfRange(total, 1, total.length)), channels);
    return Symmetric.meanDiagonal(mean) > 0
        ? Optional.of(new Alignment(Symmetric.inverseRoot(mean)))
        : Optional.empty();
  }

  public Stretch apply(Stretch block) {
    double[][] mixed = new double[whitening.length][block.signal()[0].length];
    for (int i = 0; i < mixed.length; i++) {
      for (int j = 0; j < mixed.length; j++) {
        double weight = whitening[i][j];
        double[] from = block.signal()[j];
        double[] to = mixed[i];
        for (int t = 0; t < to.length; t++) {
          to[t] += weight * from[t];
        }
      }
    }
    return block.with(mixed);
  }
}
