package org.topofm.learn.classifier;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.util.MathArrays;
import org.topofm.core.math.Floats;
import org.topofm.learn.Kernel;
import org.topofm.learn.LabelledRows;

/** A support vector machine. Its score is the decision value. */
record Svm(Kernel kernel, float[][] vectors, double[] weights, double intercept) implements Scorer {
  private static final int WORKING_SET = 4096;
  private static final int MOST_ROUNDS = 2000;

  static Svm fit(LabelledRows training, int[] y, Kernel kernel, double cost) {
    double[] costs = MathArrays.scale(cost, training.weights());
    if (training.size() > LabelledRows.MOST_GRAM_ROWS) {
      return fitInBlocks(training.x(), y, kernel, costs, WORKING_SET);
    }
    Smo smo = Smo.start(y, costs);
    smo.solve(training.kernel(kernel));
    return of(smo, training.x(), kernel);
  }

  /**
   * The same optimum in bounded memory (Joachims, 1999): solves for a working set of the worst
   * rows, computes just the kernel rows that changed, and repeats. Half of each set carries over,
   * which stops it from oscillating.
   */
  static Svm fitInBlocks(float[][] x, int[] y, Kernel kernel, double[] costs, int size) {
    Smo smo = Smo.start(y, costs);
    List<Integer> carried = List.of();
    for (int round = 0; round < MOST_ROUNDS && !smo.solved(); round++) {
      List<Integer> order =
          IntStream.range(0, x.length)
              .boxed()
              .sorted(Comparator.comparingDouble(i -> smo.gradient()[i]))
              .toList();
      List<Integer> worst =
          Stream.concat(
                  order.stream().filter(smo::canFall).limit(size / 4),
                  IntStream.range(0, x.length)
                      .mapToObj(i -> order.get(x.length - 1 - i))
                      .filter(smo::canRise)
                      .limit(size / 4))
              .toList();
      int[] rows =
          Stream.concat(worst.stream(), carried.stream())
              .distinct()
              .limit(size)
              .mapToInt(Integer::intValue)
              .toArray();
      float[][] block = Floats.rows(x, rows);
      Smo part = smo.part(rows);
      part.solve(kernel.matrix(block));
      int[] moved =
          IntStream.range(0, rows.length)
              .filter(k -> part.weights()[k] != smo.weights()[rows[k]])
              .toArray();
      double[] change =
          kernel.sums(
              x,
              Floats.rows(block, moved),
              Arrays.stream(moved)
                  .mapToDouble(k -> part.weights()[k] - smo.weights()[rows[k]])
                  .toArray());
      for (int k : moved) {
        smo.weights()[rows[k]] = part.weights()[k];
      }
      Arrays.setAll(smo.gradient(), i -> smo.gradient()[i] - change[i]);
      carried =
          Arrays.stream(rows)
              .boxed()
              .sorted(Comparator.comparing(i -> !(smo.canRise(i) && smo.canFall(i))))
              .toList();
    }
    return of(smo, x, kernel);
  }

  private static Svm of(Smo smo, float[][] x, Kernel kernel) {
    int[] support = IntStream.range(0, x.length).filter(i -> smo.weights()[i] != 0).toArray();
    return new Svm(
        kernel,
        Floats.rows(x, support),
        Arrays.stream(support).mapToDouble(i -> smo.weights()[i]).toArray(),
        smo.intercept());
  }

  @Override
  public double[] score(float[][] rows) {
    return Arrays.stream(kernel.sums(rows, vectors, weights)).map(sum -> sum + intercept).toArray();
  }
}
