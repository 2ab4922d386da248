package org.topofm.model.learn.classifier;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;
import org.topofm.core.math.Floats;
import org.topofm.model.learn.Kernel;
import org.topofm.model.learn.LabelledRows;

/** A support vector machine. Its score is the decision value. */
record Svm(Kernel kernel, float[][] vectors, double[] weights, double intercept) implements Scorer {
  static Svm fit(LabelledRows training, int[] y, Kernel kernel, double cost) {
    return of(
        Smo.optimum(training, y, kernel, MathArrays.scale(cost, training.weights())),
        training.x(),
        kernel);
  }

  static Svm of(Smo smo, float[][] x, Kernel kernel) {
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
