package org.topofm.result.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.topofm.core.Listener;
import org.topofm.core.Workers;
import org.topofm.core.cache.Store;
import org.topofm.core.math.Floats;
import org.topofm.core.math.Seeds;
import org.topofm.feature.Column;
import org.topofm.map.topomap.Norms;
import org.topofm.model.design.Design;
import org.topofm.model.design.Designs;
import org.topofm.model.evaluate.Evaluation;
import org.topofm.model.evaluate.Prediction;
import org.topofm.model.evaluate.Predictions;
import org.topofm.model.evaluate.Protocol;
import org.topofm.model.evaluate.ProtocolKind;
import org.topofm.model.learn.classifier.Model;
import org.topofm.study.config.ConfigReader;
import org.topofm.table.dataset.FeatureTable;
import org.topofm.table.extract.FoldValues;
import org.topofm.table.extract.Workspace;
import smile.math.MathEx;

class InnerFoldsTest {
  private final Workspace workspace = new Workspace(new Workers(1), Store.NONE, Listener.SILENT);

  /** A row a subject, of noise with a shift in its first column. */
  private static FeatureTable table(int subjects, int columns, double shift, long seed) {
    Random random = Seeds.random(seed);
    Design design =
        Designs.of(
            List.of("a", "b"),
            IntStream.range(0, subjects).mapToObj(s -> Designs.member(s, s, "", s, false)).toList(),
            IntStream.range(0, subjects).map(s -> s % 2).toArray());
    float[][] x =
        IntStream.range(0, subjects)
            .mapToObj(
                s ->
                    Floats.narrow(
                        IntStream.range(0, columns)
                            .mapToDouble(c -> random.nextGaussian() + (c == 0 ? s % 2 * shift : 0))
                            .toArray()))
            .toArray(float[][]::new);
    return FeatureTable.of(
        design, Collections.nCopies(columns, new Column("x", "x", List.of())), x);
  }

  private CrossValidation validation(String yaml, FeatureTable table) {
    return new CrossValidation(
        ConfigReader.parse("", "", yaml + "\npipelines: [{handcrafted: time}]", Path.of("c"))
            .pipeline(null),
        table,
        workspace,
        0);
  }

  private static double confidence(Stream<double[]> scores) {
    return scores
        .mapToDouble(each -> MathEx.max(Model.probabilities(each)))
        .average()
        .orElseThrow();
  }

  @Test
  void selectionDoesNotMakeAModelSureOfNoise() {
    assertThat(
            confidence(
                IntStream.range(0, 5)
                    .mapToObj(
                        seed ->
                            validation(
                                    "calibrate: true\nselect: {method: t-test, top: 15}",
                                    table(40, 500, 0, seed))
                                .run(CrossValidation.Observer.NONE)
                                .get(0))
                    .flatMap(all -> all.predictions().stream())
                    .map(Prediction::scores)))
        .isLessThan(0.62);
  }

  /** As a network that has learnt its training subjects by heart, and knows nothing of the rest. */
  @Test
  void aTunedNetworkIsJudgedByItsValidationSubjects() {
    float[][] x = table(100, 2, 0, 1).inFirstFold(Protocol.of(ProtocolKind.SUBJECT_KFOLD), 0).x();
    IntStream.range(0, 50).forEach(row -> x[row][0] += row % 2 == 0 ? -5 : 5);
    ToDoubleFunction<int[]> sureWith =
        validation -> {
          CrossValidation made =
              validation(
                  "calibrate: true\nclassifiers: [lda]",
                  table(100, 2, 0, 1)
                      .with(new FoldValues.Fixed(x, "", Norms.NONE, null, validation, List.of())));
          FoldFitter.Fit fit =
              made.fitter(made.pipeline().protocols().get(0))
                  .fit(IntStream.range(0, 80).toArray(), List.of(), 0);
          return confidence(
              Stream.of(
                  fit.models().get(0).scores(fit.prepared(IntStream.range(0, 50).toArray()))));
        };
    assertThat(sureWith.applyAsDouble(new int[0])).isGreaterThan(0.9);
    assertThat(sureWith.applyAsDouble(IntStream.range(50, 80).toArray())).isLessThan(0.7);
  }

  private Predictions best(String classifiers, FeatureTable table) {
    CrossValidation made =
        validation(
            "protocols: [{name: subject-kfold, folds: 2}]\nclass-weights: none\nclassifiers: "
                + classifiers,
            table);
    return BestPipeline.picked(
        BestPipeline.candidates(
            made, made.pipeline().protocols().get(0), made.run(CrossValidation.Observer.NONE)),
        new FoldChoices(),
        workspace);
  }

  /** The classes lie one deviation apart, so a row's true log-odds has a deviation of about 1.1. */
  @Test
  void picksOfDifferentScalesBecomeLogOdds() {
    ToDoubleFunction<Predictions> spread =
        all ->
            Math.sqrt(
                StatUtils.variance(
                    all.predictions().stream().mapToDouble(each -> each.scores()[0]).toArray()));
    FeatureTable table = table(600, 1, 1, 1);
    assertThat(spread.applyAsDouble(best("[logistic]", table))).isLessThan(0.6);
    assertThat(spread.applyAsDouble(best("[logistic, svm-linear]", table)))
        .isCloseTo(1.1, within(0.25));
  }

  @Test
  void withoutInnerFoldsBestSaysThatNothingWasChosen() {
    assertThat(best("[logistic, lda]", table(4, 2, 1, 1)).evaluation().warning())
        .contains("none was chosen");
    assertThat(workspace.warnings()).anyMatch(each -> each.contains(Evaluation.PICKED));
  }
}
