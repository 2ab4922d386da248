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
    List<Result> results =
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
  void boundsAreExactForEachMetricsOwnCount() {
    List<Prediction> noCaseFound =
        IntStream.range(0, 100)
            .mapToObj(
                s ->
                    new Prediction(
                        0, s % 10, "s" + s, "", "", 0, s < 15 ? 1 : 0, new double[] {-1 - s}))
            .toList();
    Result result = Intervals.of(new Predictions(Scores.EVALUATION, noCaseFound), Level.SUBJECT, 0);
    assertThat(result.get(Metric.SENSITIVITY).percent()).isEqualTo("0.0% (0-22)");
    assertThat(result.get(Metric.SPECIFICITY).percent()).isEqualTo("100.0% (96-100)");
    assertThat(result.get(Metric.PPV).percent()).isEqualTo("0.0% (0-100)");
    assertThat(result.balanced().percent()).isEqualTo("50.0% (48-61)");
    assertThat(result.auc().fraction()).isEqualTo("1.000 (0.78-1.00)");
  }

  @Test
  void perfectScoresStillHaveAnInterval() {
    assertThat(
            Intervals.of(Scores.simulated(new Random(1), 50, 1), Level.SUBJECT, 0).accuracy().low())
        .isCloseTo(0.9549, within(1e-4));
  }
}
