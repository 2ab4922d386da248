package org.topofm.network.gemm;

import java.util.Arrays;
import org.apache.commons.math3.util.MathArrays;
import org.topofm.core.math.Floats;
import org.topofm.core.math.Indices;
import org.topofm.core.math.Loops;

/** A small, sparse matrix of Winograd's F(4, 3), which is applied to many vectors at once. */
final class Transform {
  /** The inputs and the outputs along one side of a tile. */
  static final int WIDE = 6;

  static final int NARROW = 4;

  /**
   * The interpolation points are 0, A, -A, B, -B and infinity. These round less than the usual 1
   * and 2.
   */
  private static final double A = 0.625;

  private static final double B = 1.5;

  /** B^T in the notation of Lavin and Gray (2016). */
  static final Transform INPUT =
      new Transform(
          new double[][] {
            {A * A * B * B, 0, -A * A - B * B, 0, 1, 0},
            {0, -A * B * B, -B * B, A, 1, 0},
            {0, A * B * B, -B * B, -A, 1, 0},
            {0, -B * A * A, -A * A, B, 1, 0},
            {0, B * A * A, -A * A, -B, 1, 0},
            {0, A * A * B * B, 0, -A * A - B * B, 0, 1}
          });

  /** Their G. */
  static final Transform KERNEL =
      new Transform(
          new double[][] {
            {1 / (A * A * B * B), 0, 0},
            atPoint(A, B),
            atPoint(-A, B),
            atPoint(B, A),
            atPoint(-B, A),
            {0, 0, 1}
          });

  /** Their A^T. */
  static final Transform OUTPUT =
      new Transform(
          new double[][] {
            {1, 1, 1, 1, 1, 0},
            {0, A, -A, B, -B, 0},
            {0, A * A, A * A, B * B, B * B, 0},
            {0, A * A * A, -A * A * A, B * B * B, -B * B * B, 1}
          });

  /** As many terms as {@link Loops#mix} takes. */
  private static final int MIXED = 4;

  /**
   * Each row's terms: the columns that are not 0, and their values. Short rows are padded with
   * weights of 0.
   */
  private final int[][] columns;

  private final float[][] weights;

  private Transform(double[][] matrix) {
    columns = new int[matrix.length][];
    weights = new float[matrix.length][];
    for (int r = 0; r < matrix.length; r++) {
      double[] row = matrix[r];
      int[] used = Indices.where(row.length, c -> row[c] != 0);
      int terms = Math.max(MIXED, used.length);
      columns[r] = Arrays.copyOf(used, terms);
      Arrays.fill(columns[r], used.length, terms, used[0]);
      weights[r] =
          Arrays.copyOf(
              Floats.narrow(Arrays.stream(used).mapToDouble(c -> row[c]).toArray()), terms);
    }
  }

  private static double[] atPoint(double point, double other) {
    return MathArrays.scale(
        1 / (2 * point * point * (point * point - other * other)),
        new double[] {1, point, point * point});
  }

  /**
   * Sets {@code to} to one row of this matrix times the arrays {@code from}, for their first {@code
   * length} values.
   */
  void apply(int row, float[][] from, float[] to, int length) {
    int[] used = columns[row];
    Loops.mix(
        to,
        weights[row],
        new float[][] {from[used[0]], from[used[1]], from[used[2]], from[used[3]]},
        length);
    for (int term = MIXED; term < used.length; term++) {
      Loops.add(to, weights[row][term], from[used[term]], length);
    }
  }
}
