package org.topofm.model.learn.step;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.topofm.core.math.Floats;
import org.topofm.model.learn.Clouds;
import org.topofm.model.learn.LabelledRows;
import smile.math.MathEx;

class LassoTest {

  @Test
  void lassoMeetsItsOptimalityConditions() {
    LabelledRows training = Clouds.of(100, 30, 2, 1, 1);
    Lasso lasso = new Lasso(training.x(), training.labels());
    lasso.descend(0.05);
    double[] residual =
        IntStream.range(0, 100)
            .mapToDouble(
                r ->
                    training.labels()[r]
                        - MathEx.sigmoid(
                            lasso.intercept()
                                + MathEx.dot(lasso.weights(), Floats.widen(training.x()[r]))))
            .toArray();
    for (int c = 0; c < 30; c++) {
      double slope = MathEx.dot(residual, Floats.widen(Floats.transpose(training.x())[c])) / 100;
      assertThat(slope)
          .isCloseTo(
              0.05 * Math.signum(lasso.weights()[c]),
              within(lasso.weights()[c] == 0 ? 0.0501 : 1e-3));
    }
  }
}
