package org.topofm.model.evaluate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;
import org.topofm.input.cohort.Level;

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
            .mapToObj(s -> Scores.of(s % 10, "s" + s, s < 15 ? 1 : 0, new double[] {-1 - s}))
            .toList();
    Result result = Intervals.of(new Predictions(Scores.EVALUATION, noCaseFound), Level.SUBJECT, 0);
    assertThat(result.get(Metric.SENSITIVITY).percent()).isEqualTo("0.0% (0-22)");
    assertThat(result.get(Metric.SPECIFICITY).percent()).isEqualTo("100.0% (96-100)");
    assertThat(result.get(Metric.PPV).percent()).isEqualTo("0.0% (0-100)");
    assertThat(result.balanced().percent()).isEqualTo("50.0% (48-61)");
    // At 0.92, Newcombe's variance is 0.92 x 0.08 x 28.1 / 1275, and 1.96 errors make 0.08.
    assertThat(result.auc().fraction()).isEqualTo("1.000 (0.92-1.00)");
  }

  @Test
  void perfectScoresStillHaveAnInterval() {
    assertThat(
            Intervals.of(Scores.simulated(new Random(1), 50, 1), Level.SUBJECT, 0).accuracy().low())
        .isCloseTo(0.9549, within(1e-4));
  }

  /**
   * Classes of these sizes in ten folds. All are classed right, but for the first subject if it is
   * {@code missed}.
   */
  private static Predictions classed(boolean missed, int... sizes) {
    List<Prediction> all = new ArrayList<>();
    for (int label = 0; label < sizes.length; label++) {
      for (int i = 0; i < sizes[label]; i++) {
        int called = missed && all.isEmpty() ? 1 : label;
        double[] scores =
            IntStream.range(sizes.length == 2 ? 1 : 0, sizes.length)
                .mapToDouble(k -> k == called ? 1 : -1)
                .toArray();
        all.add(Scores.of(all.size() % 10, "s" + all.size(), label, scores));
      }
    }
    return new Predictions(Scores.EVALUATION, all);
  }

  @Test
  void tinyClassWidensOnlyWhatDependsOnIt() {
    Result result = Intervals.of(classed(true, 20, 20, 2), Level.SUBJECT, 0);
    assertThat(result.recalls().get(0).value()).isEqualTo(0.95);
    assertThat(result.recalls().get(0).low()).isBetween(0.7, 0.83);
    assertThat(result.recalls().get(2).low()).isLessThan(0.2);
    assertThat(result.accuracy().low()).isGreaterThan(0.8);
    assertThat(result.auc().low()).isBetween(0.6, 0.9);
    assertThat(Intervals.of(classed(true, 76, 12), Level.SUBJECT, 0).auc().low())
        .isBetween(0.85, 0.93);
  }

  @Test
  void gapAtTheCeilingHasAWidth() {
    Predictions perfect = classed(false, 20, 20);
    Comparison pair = Comparison.of(perfect, perfect, 0).get(0);
    double reach = 1 - Intervals.of(perfect, Level.SUBJECT, 0).auc().low();
    assertThat(reach).isGreaterThan(0.05);
    assertThat(
            new double[] {-pair.difference().low(), pair.difference().high(), pair.smallestGap()})
        .containsExactly(new double[] {reach, reach, reach}, within(1e-6));
  }
}
