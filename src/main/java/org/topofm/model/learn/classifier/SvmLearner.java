package org.topofm.model.learn.classifier;

import java.util.stream.IntStream;
import org.topofm.model.learn.Kernel;
import org.topofm.model.learn.LabelledRows;

/** Fits SVMs of one kind of kernel. A row's cost is the config's times the row's weight. */
record SvmLearner(Kernel.Type type) implements Learner {
  @Override
  public Svm fit(LabelledRows rows, int[] y, Parameters given) {
    return Svm.fit(rows, y, kernel(rows, given), given.number("cost"));
  }

  /**
   * Held rows get a cost of 0 in the problem over all rows. So every inner fold shares one kernel
   * matrix, and the solver's gradient holds their scores.
   */
  @Override
  public double[] heldOut(LabelledRows rows, int[] y, Parameters given, boolean[] held) {

    double cost = given.number("cost");
    double[] weights = rows.split(held).train().weights();
    double[] costs = new double[held.length];
    for (int row = 0, next = 0; row < costs.length; row++) {
      costs[row] = held[row] ? 0 : cost * weights[next++];
    }
    Smo smo = Smo.optimum(rows, y, kernel(rows, given), costs);
    double intercept = smo.intercept();
    return IntStream.range(0, held.length)
        .filter(row -> held[row])
        .mapToDouble(row -> 2 * y[row] - 1 - smo.gradient()[row] + intercept)
        .toArray();
  }

  private Kernel kernel(LabelledRows rows, Parameters given) {
    return switch (type) {
      case LINEAR -> new Kernel(type, 1, 1);
      case POLYNOMIAL ->
          new Kernel(type, given.number("scale") / rows.width(), given.whole("degree"));
      case GAUSSIAN -> {
        boolean auto = given.text("gamma").equals("auto");
        yield new Kernel(type, auto ? 1.0 / rows.width() : given.number("gamma"), 1);
      }
    };
  }
}
