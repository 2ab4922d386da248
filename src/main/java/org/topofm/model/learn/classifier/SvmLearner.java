package org.topofm.model.learn.classifier;

import java.util.Arrays;
import org.topofm.model.learn.InnerFold;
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
  public double[] heldOut(LabelledRows rows, int[] y, Parameters given, InnerFold fold) {
    double cost = given.number("cost");
    double[] weights = rows.only(fold.train()).weights();
    double[] costs = new double[rows.size()];
    for (int i = 0; i < weights.length; i++) {
      costs[fold.train()[i]] = cost * weights[i];
    }
    Smo smo = Smo.optimum(rows, y, kernel(rows, given), costs);
    double intercept = smo.intercept();
    return Arrays.stream(fold.held())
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
