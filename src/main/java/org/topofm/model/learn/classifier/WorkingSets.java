package org.topofm.model.learn.classifier;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.util.KthSelector;
import org.topofm.core.math.Indices;
import org.topofm.core.math.Loops;
import org.topofm.model.learn.KernelRows;

/**
 * Solves an SVM's dual problem in bounded memory (Joachims, 1999). Each round improves a working
 * set of the rows that violate optimality most, and needs only their rows of the kernel matrix.
 * Half of each set carries over, which stops it from oscillating.
 */
record WorkingSets(Smo smo, KernelRows kernel, int size) {
  static final int SIZE = 512;

  /** A round ends once the set's violation is this share of the whole problem's. */
  private static final double ROUND_SHARE = 0.1;

  void solve() {
    int[] carried = {};
    for (long round = 0; round < 1000 + 200L * smo.weights().length / size; round++) {
      double violation = smo.violation();
      if (violation <= Smo.TOLERANCE) {
        return;
      }
      int[] rows =
          Stream.of(worst(smo::canRise, -1), worst(smo::canFall, 1), carried)
              .flatMapToInt(Arrays::stream)
              .distinct()
              .limit(size)
              .toArray();
      // In rising order, a set reads each kernel row from front to back.
      improve(
          Arrays.stream(rows).sorted().toArray(),
          Math.max(Smo.TOLERANCE / 2, ROUND_SHARE * violation));
      // Weights that are at no bound are the likeliest to move again.
      IntPredicate free = row -> smo.canRise(row) && smo.canFall(row);
      carried =
          IntStream.concat(
                  Arrays.stream(rows).filter(free), Arrays.stream(rows).filter(free.negate()))
              .toArray();
    }
  }

  /** A quarter of a set: the movable rows whose gradient, times {@code sign}, is least. */
  private int[] worst(IntPredicate movable, int sign) {
    double[] gradient = smo.gradient();
    int[] rows = Indices.where(gradient.length, movable);
    if (rows.length <= size / 4) {
      return rows;
    }
    double edge =
        new KthSelector()
            .select(
                Arrays.stream(rows).mapToDouble(row -> sign * gradient[row]).toArray(),
                null,
                size / 4);
    return IntStream.concat(
            Arrays.stream(rows).filter(row -> sign * gradient[row] < edge),
            Arrays.stream(rows).filter(row -> sign * gradient[row] == edge))
        .limit(size / 4)
        .toArray();
  }

  private void improve(int[] rows, double tolerance) {
    float[][] whole = kernel.of(rows);
    float[][] within = new float[rows.length][rows.length];
    for (int i = 0; i < rows.length; i++) {
      for (int j = 0; j < rows.length; j++) {
        within[i][j] = whole[i][rows[j]];
      }
    }
    Smo part = smo.part(rows);
    part.solve(within, tolerance);
    // The sum is kept in float32, whose loop the JIT vectorises. Its error is far below the
    // tolerance.
    float[] shift = new float[smo.weights().length];
    for (int i = 0; i < rows.length; i++) {
      float change = (float) (part.weights()[i] - smo.weights()[rows[i]]);
      smo.weights()[rows[i]] = part.weights()[i];
      if (change != 0) {
        Loops.add(shift, change, whole[i], shift.length);
      }
    }
    Arrays.setAll(smo.gradient(), row -> smo.gradient()[row] - shift[row]);
  }
}
