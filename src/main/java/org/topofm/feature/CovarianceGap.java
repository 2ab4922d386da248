package org.topofm.feature;

import java.util.Arrays;
import java.util.function.IntPredicate;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.topofm.core.math.Indices;
import org.topofm.core.math.Symmetric;

/**
 * Fills a log-covariance. A rebuilt channel makes the matrix nearly singular, and the logarithm
 * spreads that over its neighbours' entries too. So the logarithm is taken of the sound channels
 * alone, and it gains what the missing ones add to the donor's.
 *
 * @param used the channels in the matrix, which holds {@code copies} blocks of them
 */
record CovarianceGap(Gap gap, int[] used, int copies) {
  double[] filled() {
    int side = used.length * copies;
    int[] sound = indices(channel -> !gap.missing().get(channel));
    int[] shared = indices(gap::shared);
    if (sound.length == side) {
      return gap.row();
    }
    double[][] donor = Covariances.exponential(gap.donor(), side);
    double[][] measured = logarithm(Covariances.exponential(gap.row(), side), sound);
    double[][] without = logarithm(donor, shared);
    double[][] with =
        gap.donorMissing().isEmpty()
            ? Symmetric.fromUpper(gap.donor(), side)
            : logarithm(donor, indices(channel -> !gap.donorMissing().get(channel)));
    double level =
        Arrays.stream(shared).mapToDouble(i -> measured[i][i] - without[i][i]).average().orElse(0);
    Arrays.stream(indices(gap.missing()::get)).forEach(i -> with[i][i] += level);
    double[] upper = new double[gap.row().length];
    for (int i = 0, at = 0; i < side; i++) {
      for (int j = i; j < side; j++) {
        upper[at++] = measured[i][j] + with[i][j] - without[i][j];
      }
    }
    return upper;
  }

  /** The matrix's rows that belong to some channels. */
  private int[] indices(IntPredicate channel) {
    return Indices.where(used.length * copies, i -> channel.test(used[i % used.length]));
  }

  /** The logarithm of some rows and columns, in their places among zeros. */
  private double[][] logarithm(double[][] matrix, int[] kept) {
    double[][] part = new Array2DRowRealMatrix(matrix, false).getSubMatrix(kept, kept).getData();
    // An average reference holds the rebuilt channels too, so it is taken anew of the kept ones.
    boolean referenced = gap.averageReference() && used.length == gap.channels();
    double[][] small =
        Symmetric.fromUpper(
            Covariances.upperLogarithm(referenced ? rereferenced(part) : part), kept.length);
    double[][] whole = new double[matrix.length][matrix.length];
    for (int i = 0; i < kept.length; i++) {
      for (int j = 0; j < kept.length; j++) {
        whole[kept[i]][kept[j]] = small[i][j];
      }
    }
    return whole;
  }

  private double[][] rereferenced(double[][] part) {
    int block = part.length / copies;
    RealMatrix centring = MatrixUtils.createRealIdentityMatrix(part.length);
    for (int i = 0; i < part.length; i++) {
      for (int j = i - i % block; j < i - i % block + block; j++) {
        centring.addToEntry(i, j, -1.0 / block);
      }
    }
    RealMatrix centred =
        centring.multiply(new Array2DRowRealMatrix(part, false)).multiply(centring);
    return centred.add(centred.transpose()).scalarMultiply(0.5).getData();
  }
}
