package org.topofm.model.evaluate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.inference.TTest;
import org.junit.jupiter.api.Test;
import org.topofm.core.Workers;
import org.topofm.core.math.Seeds;

class RandomEffectsTest {
  private static Estimate withError(double value, double error) {
    return new Estimate(value, value - 1.959964 * error, value + 1.959964 * error);
  }

  /** With equal errors and real scatter, it is Student's test of the cohorts' values. */
  @Test
  void equalErrorsGiveTheOneSampleTest() {
    double[] values = {0.02, 0.11, 0.05, 0.2};
    RandomEffects pooled =
        RandomEffects.of(Arrays.stream(values).mapToObj(value -> withError(value, 0.01)).toList());
    assertThat(pooled.p()).isCloseTo(new TTest().tTest(0, values), within(1e-9));
    assertThat(pooled.spread())
        .isCloseTo(Math.sqrt(StatUtils.variance(values) - 1e-4), within(1e-9));
    assertThat(RandomEffects.of(List.of(withError(0, 0.01), withError(0.01, 0.03))).weights())
        .containsExactly(new double[] {0.9, 0.1}, within(1e-9));
  }

  /**
   * In each cohort one pipeline is truly better, but which one is a toss-up, so the mean difference
   * is 0.
   */
  @Test
  void cohortsThatDisagreeRarelyYieldClaims() {
    Workers workers = new Workers(2);
    Protocol protocol = Protocol.of(ProtocolKind.SUBJECT_KFOLD).withFolds(4);
    List<Estimate> gaps =
        workers.map(
            60,
            c ->
                Simulation.gap(
                    protocol,
                    c,
                    2 + 1.5 * Seeds.random(c).nextDouble(-1, 1),
                    2 + 1.5 * Seeds.random(-1 - c).nextDouble(-1, 1)));
    Random random = new Random(1);
    for (int cohorts : new int[] {2, 3, 6}) {
      IntFunction<List<Estimate>> draw =
          round ->
              random.ints(0, gaps.size()).distinct().limit(cohorts).mapToObj(gaps::get).toList();
      assertThat(
              IntStream.range(0, 1000)
                  .mapToObj(draw)
                  .filter(some -> RandomEffects.of(some).p() < 0.05)
                  .count())
          .isLessThanOrEqualTo(60);
    }
    assertThat(
            RandomEffects.of(workers.map(10, c -> Simulation.gap(protocol, c, 4, 0))).mean().low())
        .isPositive();
  }
}
