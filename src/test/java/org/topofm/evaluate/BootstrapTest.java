package org.topofm.evaluate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;

class BootstrapTest {

  @Test
  void intervalsCoverAboutNinetyFivePercentEvenOverDependentSegments() {
    Random random = new Random(1);
    NormalDistribution normal = new NormalDistribution();
    List<TrialMetrics> results =
        IntStream.range(0, 300)
            .mapToObj(seed -> Intervals.of(Scores.simulated(random, 0.5, 5), Level.SEGMENT, seed))
            .toList();
    Map.of(
            Metric.ACCURACY,
            normal.cumulativeProbability(0.5),
            Metric.AUC,
            normal.cumulativeProbability(1 / Math.sqrt(2)))
        .forEach(
            (metric, truth) ->
                assertThat(
                        results.stream()
                                .map(result -> result.get(metric))
                                .filter(
                                    estimate -> estimate.low() <= truth && truth <= estimate.high())
                                .count()
                            / 300.0)
                    .isBetween(0.91, 0.985));
  }

  @Test
  void perfectScoresStillHaveAnInterval() {
    assertThat(
            Intervals.of(Scores.simulated(new Random(1), 50, 1), Level.SUBJECT, 0).accuracy().low())
        .isCloseTo(0.9549, within(1e-4));
  }
}
