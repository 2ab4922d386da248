package org.topofm.model.evaluate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class MetricTest {

  private static List<Prediction> predictions(int[] labels, double[]... scores) {
    return IntStream.range(0, labels.length)
        .mapToObj(
            i ->
                Scores.of(
                    0,
                    "s" + i,
                    labels[i],
                    scores.length == 1 ? new double[] {scores[0][i]} : scores[i]))
        .toList();
  }

  private static double[] metrics(List<Prediction> predictions) {
    return Stream.of(Metric.values()).mapToDouble(metric -> metric.of(predictions)).toArray();
  }

  @Test
  void metricsHaveTheirTextbookValues() {
    assertThat(metrics(predictions(new int[] {1, 1, 1, 0, 0}, new double[] {2, 1, -1, 1, -2})))
        .startsWith(
            new double[] {0.6, 2 / 3.0, 0.5, 2 / 3.0, 1 / 3.0, 2 / 3.0, 4.5 / 6, 7 / 12.0, 1 / 6.0},
            within(1e-12));
    assertThat(metrics(predictions(new int[] {1, 0}, new double[] {-1, -2})))
        .startsWith(0.5, 0, 1, 0, 0, 0, 1, 0.5, 0);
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
    // As scikit-learn's matthews_corrcoef gives it.
    assertThat(three[Metric.MCC.position()]).isCloseTo(0.7, within(1e-12));
  }

  @Test
  void pairedOrderLooksWithinEachPerson() {
    // Each person's scores as a control and as a case: two in order, one tied, one reversed.
    double[][] people = {{5, 6}, {-4, -3}, {1, 1}, {2, 0}};
    List<Prediction> all = new ArrayList<>(predictions(new int[] {1}, new double[] {9}));
    for (int i = 0; i < 8; i++) {
      all.add(Scores.of(0, "p" + i / 2, i % 2, new double[] {people[i / 2][i % 2]}));
    }
    assertThat(Metric.PAIRED_ORDER.of(all)).isEqualTo(2.5 / 4);
    assertThat(Metric.PAIRED_ORDER.of(all.subList(0, 2))).isNaN();
  }
}
