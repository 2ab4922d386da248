package org.topofm.model.learn.classifier;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.topofm.core.math.Floats;
import org.topofm.core.math.Indices;
import org.topofm.model.learn.ClassWeights;
import org.topofm.model.learn.Clouds;
import org.topofm.model.learn.LabelledRows;

class ClassifierTest {

  static Stream<Arguments> classifiers() {
    return Stream.of(ClassifierType.values())
        .flatMap(type -> Stream.of(Arguments.of(type, 2), Arguments.of(type, 3)));
  }

  @ParameterizedTest
  @MethodSource("classifiers")
  void everyClassifierSeparatesCloudsAndRepeatsItself(ClassifierType type, int classes) {
    LabelledRows test = Clouds.of(150, 5, classes, 4, 2);
    Supplier<double[][]> scores =
        () ->
            Clouds.fit(Classifier.of(type), Clouds.of(150, 5, classes, 4, 1), Calibration.NONE, 7)
                .scores(test.x());
    double[][] first = scores.get();
    assertThat(
            IntStream.range(0, 150)
                .filter(r -> Model.predicted(first[r]) == test.labels()[r])
                .count())
        .isGreaterThan(138);
    assertThat(scores.get()).isDeepEqualTo(first);
  }

  @Test
  void gridSearchAndThresholdServeTheSmallClass() {
    LabelledRows all = Clouds.of(400, 60, 2, 2, 1);
    int[] kept = Indices.where(400, row -> row % 2 == 0 || row < 40);
    LabelledRows rows =
        new LabelledRows(
            Floats.rows(all.x(), kept),
            Indices.pick(all.labels(), kept),
            kept,
            2,
            ClassWeights.BALANCED,
            new LabelledRows.Units(kept, kept));
    // A huge gamma calls every new row by the larger class, which plain accuracy would reward.
    Classifier search =
        new Classifier("s", ClassifierType.SVM, Map.of("gamma", List.of("100", "0.016")), 5);
    Model model = Clouds.fit(search, rows, Calibration.NONE, 0);
    assertThat(model.settings()).containsEntry("gamma", "0.016");
    double[][] scores = model.scores(Clouds.of(400, 60, 2, 2, 2).x());
    assertThat(Indices.where(400, row -> row % 2 == 1 && scores[row][0] > 0))
        .hasSizeGreaterThan(140);
  }

  @Test
  void gridSearchFindsTheBetterSetting() {
    assertThat(
            Clouds.fit(
                    new Classifier("k", ClassifierType.KNN, Map.of("k", List.of("1", "41")), 5),
                    Clouds.of(400, 2, 2, 1, 1),
                    Calibration.NONE,
                    0)
                .settings())
        .containsEntry("k", "41");
    assertThatThrownBy(
            () ->
                Clouds.fit(
                    new Classifier("k", ClassifierType.KNN, Map.of("k", List.of("50")), 5),
                    Clouds.of(20, 2, 2, 1, 1),
                    Calibration.NONE,
                    0))
        .hasMessageContaining("k = 50 is above the 20 training rows");
  }
}
