package org.topofm.model.evaluate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.topofm.input.cohort.Level;

class ComparisonTest {

  @Test
  void equalPipelinesRarelyDifferAndUnequalOnesDo() {
    Random random = new Random(2);
    assertThat(
            IntStream.range(0, 150)
                .filter(
                    seed ->
                        Comparison.of(
                                    Scores.simulated(random, 0.5, 1),
                                    Scores.simulated(random, 0.5, 1),
                                    seed)
                                .get(0)
                                .shown()
                            != 0)
                .count())
        .isBetween(1L, 15L);
    assertThat(
            Comparison.of(Scores.simulated(random, 1.5, 1), Scores.simulated(random, 0.1, 1), 0)
                .get(0)
                .verdict())
        .isEqualTo("first is better");
    Predictions same = Scores.simulated(random, 0.5, 1);
    assertThat(Comparison.of(same, same, 0).get(0).verdict()).isEqualTo("no difference shown");
  }

  @Test
  void holmStepsDown() {
    List<Comparison> raw =
        Stream.of(0.01, 0.04, 0.03, 0.005)
            .map(
                p ->
                    new Comparison(
                        Scores.EVALUATION,
                        Scores.EVALUATION,
                        Level.SUBJECT,
                        Metric.AUC,
                        1,
                        new Estimate(1, 1, 1),
                        p,
                        p,
                        1))
            .toList();
    assertThat(Comparison.corrected(raw).stream().mapToDouble(Comparison::adjusted).toArray())
        .containsExactly(new double[] {0.03, 0.06, 0.06, 0.02}, within(1e-12));
  }

  @Test
  void gapsAreShownFromAboutTheSmallestOn() {
    Random random = new Random(3);
    for (int seed = 0; seed < 60; seed++) {
      Comparison alone =
          Comparison.of(Scores.simulated(random, 0.9, 1), Scores.simulated(random, 0.4, 1), seed)
              .get(0);
      Comparison corrected = alone.among(Collections.nCopies(5, alone));
      assertThat(corrected.smallestGap()).isGreaterThan(alone.smallestGap());
      for (Comparison pair : List.of(alone, corrected)) {
        assertThat(
                pair.shown() != 0
                    ? 1.4 * Math.abs(pair.difference().value()) - pair.smallestGap()
                    : pair.smallestGap() - Math.abs(pair.difference().value()))
            .isGreaterThanOrEqualTo(0);
      }
    }
  }
}
