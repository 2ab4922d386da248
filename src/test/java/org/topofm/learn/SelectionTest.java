package org.topofm.learn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.inference.ChiSquareTest;
import org.apache.commons.math3.stat.inference.TTest;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SelectionTest {

  @Test
  void testsHaveTheTextbookValues() {
    LabelledRows training = Clouds.of(40, 3, 2, 0.7, 1);
    IntFunction<double[]> own =
        label ->
            IntStream.range(0, 40)
                .filter(r -> r % 2 == label)
                .mapToDouble(r -> training.x()[r][0])
                .toArray();
    assertThat(Selection.welch(training)[0])
        .isCloseTo(new TTest().homoscedasticTTest(own.apply(0), own.apply(1)), within(1e-9));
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
