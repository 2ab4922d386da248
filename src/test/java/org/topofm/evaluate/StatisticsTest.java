package org.topofm.evaluate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;

class StatisticsTest {
  private static final Trial TRIAL =
      new Trial("p", "c", "subject-kfold", true, true, false, false, "", "");

  private static List<Prediction> predictions(int[] labels, double[]... scores) {
    return IntStream.range(0, labels.length)
        .mapToObj(
            i ->
                new Prediction(
                    0,
                    0,
                    "s" + i,
                    "",
                    0,
                    labels[i],
                    scores.length == 1 ? new double[] {scores[0][i]} : scores[i]))
        .toList();
  }

  private static double[] metrics(List<Prediction> predictions) {
    return Stream.of(Metric.values()).mapToDouble(metric -> metric.of(predictions)).toArray();
  }

  /** Each of 80 subjects scores N(+-shift, 1), and its segments all repeat that score. */
  private static TrialPredictions simulated(Random random, double shift, int segments) {
    return new TrialPredictions(
        TRIAL,
        IntStream.range(0, 80)
            .boxed()
            .flatMap(
                s ->
                    Collections.nCopies(
                        segments,
                        new Prediction(
                            0,
                            0,
                            "s" + s,
                            "",
                            0,
                            s % 2,
                            new double[] {random.nextGaussian() + (s % 2 == 0 ? -shift : shift)}))
                        .stream())
            .toList());
  }

  @Test
  void metricsHaveTheirTextbookValues() {
    assertThat(metrics(predictions(new int[] {1, 1, 1, 0, 0}, new double[] {2, 1, -1, 1, -2})))
        .containsExactly(
            new double[] {0.6, 2 / 3.0, 0.5, 2 / 3.0, 1 / 3.0, 2 / 3.0, 4.5 / 6}, within(1e-12));
    assertThat(metrics(predictions(new int[] {1, 0}, new double[] {-1, -2})))
        .containsExactly(0.5, 0, 1, 0, 0, 0, 1);
    double[] three =
        metrics(
            predictions(
                new int[] {0, 1, 2, 2},
                new double[] {1, 0, 0},
                new double[] {0, 1, 0},
                new double[] {0, 0, 1},
                new double[] {1, 0, 0}));
    assertThat(Arrays.copyOf(three, 4))
        .containsExactly(new double[] {0.75, 2.5 / 3, (2 + 2 / 3.0) / 3, 2.5 / 3}, within(1e-12));
  }

  @Test
  void intervalsCoverAboutNinetyFivePercentEvenOverDependentSegments() {
    Random random = new Random(1);
    NormalDistribution normal = new NormalDistribution();
    List<TrialMetrics> results =
        IntStream.range(0, 300)
            .mapToObj(seed -> Bootstrap.metrics(simulated(random, 0.5, 5), Level.SEGMENT, seed))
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
  void equalPipelinesRarelyDifferAndUnequalOnesDo() {
    Random random = new Random(2);
    assertThat(
            IntStream.range(0, 150)
                .filter(
                    seed ->
                        Comparison.of(simulated(random, 0.5, 1), simulated(random, 0.5, 1), seed)
                                .get(0)
                                .shown()
                            != 0)
                .count())
        .isBetween(1L, 15L);
    assertThat(
            Comparison.of(simulated(random, 1.5, 1), simulated(random, 0.1, 1), 0).get(0).verdict())
        .isEqualTo("first is better");
    TrialPredictions same = simulated(random, 0.5, 1);
    assertThat(Comparison.of(same, same, 0).get(0).verdict()).isEqualTo("no difference shown");
  }

  @Test
  void holmStepsDown() {
    List<Comparison> raw =
        Stream.of(0.01, 0.04, 0.03, 0.005)
            .map(
                p ->
                    new Comparison(
                        TRIAL, TRIAL, Level.SUBJECT, Metric.AUC, 1, new Estimate(1, 1, 1), p, p))
            .toList();
    assertThat(Comparison.corrected(raw).stream().mapToDouble(Comparison::adjusted).toArray())
        .containsExactly(new double[] {0.03, 0.06, 0.06, 0.02}, within(1e-12));
  }

  @Test
  void perfectScoresStillHaveAnInterval() {
    assertThat(
            Bootstrap.metrics(simulated(new Random(1), 50, 1), Level.SUBJECT, 0).accuracy().low())
        .isCloseTo(0.9549, within(1e-4));
  }
}
