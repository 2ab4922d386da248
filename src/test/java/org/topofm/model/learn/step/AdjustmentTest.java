package org.topofm.model.learn.step;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.regression.OLSMultipleLinearRegression;
import org.junit.jupiter.api.Test;
import org.topofm.input.cohort.Regressor;
import org.topofm.input.cohort.Traits;

class AdjustmentTest {
  private static final List<Regressor> REGRESSORS =
      List.of(new Regressor("age", List.of()), new Regressor("site", List.of("a", "b", "c", "d")));

  private static Traits facts(double age, String site) {
    return Traits.NONE.plus(Map.of("Age", String.valueOf(age), "site", site));
  }

  @Test
  void residualsAreThoseOfLeastSquaresOverSubjects() {
    Random random = new Random(1);
    double[] ages = random.doubles(20, 20, 80).toArray();
    double[] values =
        IntStream.range(0, 20)
            .mapToDouble(s -> 0.1 * ages[s] + s % 3 + random.nextGaussian())
            .toArray();
    OLSMultipleLinearRegression peer = new OLSMultipleLinearRegression();
    peer.newSampleData(
        values,
        IntStream.range(0, 20)
            .mapToObj(s -> new double[] {ages[s], s % 3 == 1 ? 1 : 0, s % 3 == 2 ? 1 : 0})
            .toArray(double[][]::new));

    // Subject 0 has 31 rows, and must count once.
    int[] subjects = IntStream.range(0, 50).map(row -> row < 20 ? row : 0).toArray();
    float[][] x =
        Arrays.stream(subjects)
            .mapToObj(s -> new float[] {(float) values[s], 7.3f})
            .toArray(float[][]::new);
    List<Traits> facts =
        Arrays.stream(subjects)
            .mapToObj(s -> facts(ages[s], List.of("a", "b", "c").get(s % 3)))
            .toList();
    float[][] adjusted = Adjustment.fit(REGRESSORS, x, facts, subjects).apply(x, facts);
    for (int s = 0; s < 20; s++) {
      assertThat(adjusted[s][0] - StatUtils.mean(values))
          .isCloseTo(peer.estimateResiduals()[s], within(1e-4));
      assertThat(adjusted[s][1]).isEqualTo(7.3f);
    }
  }

  @Test
  void levelThatTrainingLacksIsLeftAsItIs() {
    List<Traits> facts = List.of(facts(30, "a"), facts(30, "a"), facts(30, "b"));
    Adjustment fit =
        Adjustment.fit(REGRESSORS, new float[][] {{1}, {1}, {7}}, facts, new int[] {0, 1, 2});
    List<Traits> tested = List.of(facts(90, "b"), facts(90, "d"));
    float[][] adjusted = fit.apply(new float[][] {{7}, {7}}, tested);
    assertThat(adjusted[0][0]).isCloseTo(3, within(1e-5f));
    assertThat(adjusted[1][0]).isEqualTo(7);
    assertThat(Adjustment.unknownLevels(List.of(fit), tested)).containsExactly("site");
    assertThat(Adjustment.unknownLevels(List.of(fit), facts)).isEmpty();
  }
}
