package org.topofm.model.learn.classifier;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Map;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.topofm.model.learn.Clouds;

class DiscriminantTest {
  /** Within each class the covariance is diag(0.5, 2), and the means differ by (1, 1). */
  @Test
  void directionIsTheInverseCovarianceTimesTheGap() {
    float[][] x = {{1, 0}, {-1, 0}, {0, 2}, {0, -2}, {2, 1}, {0, 1}, {1, 3}, {1, -1}};
    int[] y = {0, 0, 0, 0, 1, 1, 1, 1};
    Discriminant fitted =
        Discriminant.fit(
            Clouds.rows(x, y, new int[8], 2), y, new Parameters(Map.of("shrinkage", "0.2"), 0));
    assertThat(fitted.weights())
        .containsExactly(new double[] {1 / (0.4 + 0.25), 1 / (1.6 + 0.25)}, within(1e-6));
    assertThat(fitted.score(new float[][] {{0.5f, 0.5f}})[0]).isCloseTo(0, within(1e-6));
  }

  @Test
  void automaticShrinkageIsLedoitAndWolfs() {
    float[][] rows = {{1, 2, 0}, {-1, -3, 1}, {2, 1, -2}, {-2, -1, 0}, {3, 4, 1}, {-3, -3, 0}};
    // From scikit-learn's ledoit_wolf_shrinkage.
    assertThat(
            Discriminant.ledoitWolf(rows, DoubleStream.generate(() -> 1.0 / 6).limit(6).toArray()))
        .isCloseTo(0.227474, within(1e-5));
  }
}
