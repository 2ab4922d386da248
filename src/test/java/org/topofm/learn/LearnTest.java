package org.topofm.learn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.inference.ChiSquareTest;
import org.apache.commons.math3.stat.inference.TTest;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.topofm.core.Listener;
import org.topofm.core.Workers;
import org.topofm.core.math.Floats;
import org.topofm.core.math.Matrices;
import org.topofm.signal.Quality;
import org.topofm.signal.Stretch;
import smile.base.mlp.Layer;
import smile.base.mlp.OutputFunction;
import smile.classification.GradientTreeBoost;
import smile.classification.MLP;
import smile.classification.SVM;
import smile.data.DataFrame;
import smile.data.formula.Formula;
import smile.math.MathEx;
import smile.math.kernel.GaussianKernel;

class LearnTest {
  /** Gaussian clouds: class k is shifted along column k, and the other columns are noise. */
  private static LabelledRows clouds(int rows, int columns, int classes, double shift, long seed) {
    Random random = new Random(seed);
    float[][] x =
        IntStream.range(0, rows)
            .mapToObj(
                r ->
                    Floats.narrow(
                        IntStream.range(0, columns)
                            .mapToDouble(
                                c -> random.nextGaussian() + (c == r % classes ? shift : 0))
                            .toArray()))
            .toArray(float[][]::new);
    return new LabelledRows(
        x,
        IntStream.range(0, rows).map(r -> r % classes).toArray(),
        IntStream.range(0, rows).toArray(),
        classes);
  }

  static Stream<Arguments> classifiers() {
    return Stream.of(ClassifierType.values())
        .flatMap(type -> Stream.of(Arguments.of(type, 2), Arguments.of(type, 3)));
  }

  @ParameterizedTest
  @MethodSource("classifiers")
  void everyClassifierSeparatesCloudsAndRepeatsItself(ClassifierType type, int classes) {
    LabelledRows test = clouds(150, 5, classes, 4, 2);
    Supplier<double[][]> scores =
        () ->
            Classifier.of(type)
                .fit(clouds(150, 5, classes, 4, 1), false, 7, Listener.LOG)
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
  void svmHasTheClosedFormMargin() {
    LabelledRows pair =
        new LabelledRows(
            new float[][] {{1, 0}, {3, 0}, {7, 5}}, new int[] {0, 1, 1}, new int[] {0, 1, 2}, 2);
    assertThat(
            Svm.fit(pair, pair.labels(), new Kernel(Kernel.Type.LINEAR, 1, 1), 100)
                .score(new float[][] {{1, 9}, {2, 0}, {5, 0}}))
        .containsExactly(new double[] {-1, 0, 3}, within(1e-3));
  }

  @Test
  void svmAgreesWithSmilesAndWithItsBoundedForm() {
    LabelledRows train = clouds(400, 8, 2, 1, 1);
    float[][] test = clouds(50, 8, 2, 1, 2).x();
    Kernel kernel = new Kernel(Kernel.Type.GAUSSIAN, 1.0 / 8, 1);
    double[] ours = Svm.fit(train, train.labels(), kernel, 1).score(test);
    MathEx.setSeed(1);
    SVM<double[]> smile =
        SVM.fit(
            Floats.widen(train.x()),
            Arrays.stream(train.labels()).map(y -> 2 * y - 1).toArray(),
            new GaussianKernel(2),
            1,
            1e-4,
            10);
    assertThat(ours)
        .containsExactly(
            Arrays.stream(Floats.widen(test)).mapToDouble(smile::score).toArray(), within(0.01));
    assertThat(Svm.fitInBlocks(train.x(), train.labels(), kernel, 1, 64).score(test))
        .containsExactly(ours, within(0.01));
  }

  @Test
  void storedTreesAndLayersScoreAsSmileDoes() {
    LabelledRows train = clouds(120, 4, 2, 1, 1);
    double[] trees =
        ClassifierType.BOOSTED_TREES
            .learner
            .fit(
                train,
                train.labels(),
                new Parameters(Map.of("trees", "10", "leaves", "8", "rate", "0.1"), 3))
            .score(train.x());
    DataFrame frame = Trees.frame(train.x(), train.labels());
    GradientTreeBoost boosted =
        Workers.alone(
            () -> {
              MathEx.setSeed(3);
              return GradientTreeBoost.fit(Formula.lhs("y"), frame, 10, 20, 8, 5, 0.1, 0.7);
            });
    MLP net =
        new MLP(Layer.input(4), Layer.tanh(6), Layer.tanh(3), Layer.mle(1, OutputFunction.SIGMOID));
    double[] layers = Perceptron.of(net, "tanh").score(train.x());
    double[] p = new double[2];
    for (int r = 0; r < 120; r++) {
      boosted.predict(frame.get(r), p);
      assertThat(trees[r]).isCloseTo(p[1] - p[0], within(1e-9));
      net.predict(Floats.widen(train.x()[r]), p);
      assertThat(layers[r]).isCloseTo(p[1] - p[0], within(1e-9));
    }
  }

  @Test
  void gridSearchFindsTheBetterSetting() {
    assertThat(
            new Classifier("k", ClassifierType.KNN, Map.of("k", List.of("1", "41")), 5)
                .fit(clouds(400, 2, 2, 1, 1), false, 0, Listener.LOG)
                .settings())
        .containsEntry("k", "41");
    assertThatThrownBy(
            () ->
                new Classifier("k", ClassifierType.KNN, Map.of("k", List.of("50")), 5)
                    .fit(clouds(20, 2, 2, 1, 1), false, 0, Listener.LOG))
        .hasMessageContaining("k = 50 is above the 20 training rows");
  }

  @Test
  void calibrationRecoversTheTrueProbability() {
    Model model =
        Classifier.of(ClassifierType.SVM_LINEAR)
            .fit(clouds(1000, 2, 2, 1, 1), true, 0, Listener.LOG);
    // For these clouds the true log-odds is the second column less the first.
    for (float odds : new float[] {-2, 0, 1}) {
      assertThat(
              Model.probabilities(
                  model.scores(new float[][] {{0.5f - odds / 2, 0.5f + odds / 2}})[0])[1])
          .isCloseTo(1 / (1 + Math.exp(-odds)), within(0.05));
    }
  }

  @Test
  void testsHaveTheTextbookValues() {
    LabelledRows training = clouds(40, 3, 2, 0.7, 1);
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

  @Test
  void lassoMeetsItsOptimalityConditions() {
    LabelledRows training = clouds(100, 30, 2, 1, 1);
    Lasso lasso = new Lasso(training.x(), training.labels());
    lasso.descend(0.05);
    double[] residual =
        IntStream.range(0, 100)
            .mapToDouble(
                r ->
                    training.labels()[r]
                        - MathEx.sigmoid(
                            lasso.intercept()
                                + MathEx.dot(lasso.weights(), Floats.widen(training.x()[r]))))
            .toArray();
    for (int c = 0; c < 30; c++) {
      double slope = MathEx.dot(residual, Floats.widen(Floats.transpose(training.x())[c])) / 100;
      assertThat(slope)
          .isCloseTo(
              0.05 * Math.signum(lasso.weights()[c]),
              within(lasso.weights()[c] == 0 ? 0.0501 : 1e-3));
    }
  }

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "NONE")
  void selectorsFindThePlantedColumns(Selection.Method method) {
    assertThat(
            new Selection(method, 0.001, 0).choose(clouds(200, 40, 2, 2, 1), 0, Assertions::fail))
        .contains(0, 1)
        .hasSizeLessThan(20);
  }

  @Test
  void selectorThatKeepsNothingSaysSo() {
    List<String> warnings = new ArrayList<>();
    assertThat(
            new Selection(Selection.Method.T_TEST, 1e-9, 0)
                .choose(clouds(40, 5, 2, 0, 1), 0, warnings::add))
        .hasSize(1);
    assertThat(warnings).singleElement().asString().contains("kept no column");
  }

  @Test
  void blocksWeighAsToldWhateverTheirWidth() {
    float[][] x = clouds(50, 10, 2, 0, 1).x();
    float[][] z =
        Floats.transpose(
            Standardisation.of(x)
                .weighted(new int[] {0, 1, 1, 1, 1, 1, 1, 1, 1, 1}, new double[] {3, 1})
                .apply(x));
    assertThat(Matrices.squaredNorms(z)[0] / 50).isCloseTo(7.5, within(1e-5));
    assertThat(Arrays.stream(Matrices.squaredNorms(z)).sum() / 50).isCloseTo(10, within(1e-5));
  }

  @Test
  void channelEntropyCountsBits() {
    Function<double[][], double[]> histogram =
        signal ->
            ChannelRanking.histograms(
                new Stretch(signal, 1, new int[1], 4, new Quality[] {Quality.GOOD}, new int[1]))[0];
    List<double[]> rows =
        List.of(
            histogram.apply(new double[][] {{0.2, 1, 2, 1e6}, {0, 0, 1, 1}}),
            histogram.apply(new double[][] {{0, 0, -0.1, 0}, {0, 0, 1, 1}}));
    assertThat(
            new ChannelRanking(ChannelRanking.Measure.ENTROPY_DIFFERENCE, 1)
                .scores(rows, new int[] {0, 1}, 2))
        .containsExactly(new double[] {2, 0}, within(1e-12));
    assertThat(
            new ChannelRanking(ChannelRanking.Measure.ENTROPY, 1)
                .scores(rows, new int[] {0, 1}, 2)[1])
        .isCloseTo(1, within(1e-12));
  }
}
