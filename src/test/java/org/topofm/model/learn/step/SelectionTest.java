package org.topofm.model.learn.step;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.stat.inference.ChiSquareTest;
import org.apache.commons.math3.stat.inference.TTest;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.topofm.model.learn.Clouds;
import org.topofm.model.learn.LabelledRows;

class SelectionTest {

  @Test
  void welchTakesEachClassesOwnVariance() {
    double[] wide = {-9, 2, 8, 15};
    double[] narrow = {0.1, -0.4, 0.3, 0, -0.2, 0.5, -0.1, 0.2, -0.3, 0.4, 0.6, -0.5};
    float[][] x =
        DoubleStream.concat(Arrays.stream(wide), Arrays.stream(narrow))
            .mapToObj(value -> new float[] {(float) value})
            .toArray(float[][]::new);
    int[] y = IntStream.range(0, 16).map(r -> r < 4 ? 1 : 0).toArray();
    double p = Selection.welch(Clouds.rows(x, y, y, 2))[0];
    double t = new TTest().t(wide, narrow);
    assertThat(p).isCloseTo(2 * new TDistribution(14).cumulativeProbability(-t), within(1e-6));
    assertThat(p).isGreaterThan(new TTest().homoscedasticTTest(wide, narrow) + 0.2);
  }

  @Test
  void chiSquareIsPearsonsOnTenBins() {
    LabelledRows training = Clouds.of(40, 3, 2, 0.7, 1);
    int[] order =
        IntStream.range(0, 40)
            .boxed()
            .sorted(Comparator.comparingDouble(r -> training.x()[r][0]))
            .mapToInt(r -> r)
            .toArray();
    long[][] counts = new long[10][2];
    for (int rank = 0; rank < 40; rank++) {
      counts[rank / 4][order[rank] % 2]++;
    }
    assertThat(Selection.chiSquare(training)[0])
        .isCloseTo(new ChiSquareTest().chiSquareTest(counts), within(1e-9));
  }

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "NONE")
  void selectorsFindThePlantedColumns(Selection.Method method) {
    assertThat(
            new Selection(method, 0.001, 0)
                .choose(Clouds.of(200, 40, 2, 2, 1), 0, Assertions::fail))
        .contains(0, 1)
        .hasSizeLessThan(20);
  }

  @Test
  void selectorThatKeepsNothingSaysSo() {
    List<String> warnings = new ArrayList<>();
    assertThat(
            new Selection(Selection.Method.T_TEST, 1e-9, 0)
                .choose(Clouds.of(40, 5, 2, 0, 1), 0, warnings::add))
        .hasSize(1);
    assertThat(warnings).singleElement().asString().contains("kept no column");
  }
}
