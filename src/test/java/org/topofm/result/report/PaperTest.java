package org.topofm.result.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.math3.util.MathArrays;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topofm.core.Text;
import org.topofm.feature.FeatureOptions;
import org.topofm.feature.FeatureSets;
import org.topofm.model.learn.classifier.ClassifierType;
import org.topofm.result.analysis.ControlFinding;
import org.topofm.result.analysis.Statistics;
import org.topofm.study.Studies;
import org.topofm.study.control.ControlKind;
import org.topofm.support.SmoothCohort;
import org.topofm.support.Tables;

/** What a paper takes from a study: its pairs, its curve, its doubts and its methods. */
class PaperTest {
  @TempDir static Path folder;
  private static Path out;
  private static ReportContent report;

  /** Three classes. Only the level of the rhythm sets them apart, which a min-max map loses. */
  @BeforeAll
  static void runStudy() {
    SmoothCohort cohort = new SmoothCohort(7, Text.split("F3 F4 C3 C4 O1 O2", " "));
    for (int s = 0; s < 45; s++) {
      int label = s < 20 ? 0 : s < 34 ? 1 : 2;
      double[][] signals = cohort.signals(s, 5, 0.3, 10);
      Stream.of(signals)
          .forEach(x -> MathArrays.scaleInPlace(List.of(1.0, 1.3, 3.0).get(label), x));
      cohort.add(s, List.of("a", "b", "c").get(label), signals);
    }
    report =
        Studies.run(
            folder,
            """
            controls: [nuisance]
            learning-curve: [9, 18, 99]
            maps: {size: 8}
            stage: 1
            classifiers: [svm, lda]
            protocols: [{name: subject-kfold, folds: 5}]
            pipelines:
              - for: {feature: [mobility, peak-to-peak], kind: [deep, handcrafted]}
                name: <kind>-<feature>
                <kind>: <feature>
            """,
            cohort.cohort(),
            2);
    out = folder.resolve("t2");
  }

  @Test
  void verdictAndFigureNameThePairThatDiffers() {
    assertThat(Verdict.of(report).deep())
        .contains("handcrafted-peak-to-peak is better")
        .doesNotContain("handcrafted-mobility is better");
    assertThat(out.resolve("figures/by-feature.svg"))
        .content()
        .contains("svm: AUC", "lda: AUC", ">mobility<", ">* peak-to-peak<");
  }

  @Test
  void learningCurveEndsInTheStudysOwnScores() {
    List<Map<String, String>> curve = Tables.read(out.resolve("learning-curve.csv"));
    assertThat(curve)
        .extracting(row -> row.get("pipeline") + " " + row.get("training_subjects"))
        .containsExactly(
            "deep-mobility 9",
            "deep-mobility 18",
            "deep-mobility 36",
            "handcrafted-mobility 9",
            "handcrafted-mobility 18",
            "handcrafted-mobility 36");
    assertThat(curve).extracting(row -> row.get("n")).containsOnly("45");
    assertThat(curve.get(2).get("auc"))
        .isEqualTo(Tables.read(out.resolve("results.csv")).get(0).get("auc"))
        .isNotEqualTo(curve.get(0).get("auc"));
    assertThat(report.notes().warnings()).anyMatch(each -> each.contains("no point at 99"));
    assertThat(out.resolve("figures/learning-curve.svg")).exists();
  }

  @Test
  void eachPairOfClassesHasTheAucOfItsOwnSubjects() {
    Predicate<Map<String, String>> ofOne =
        row -> row.values().containsAll(List.of("handcrafted-peak-to-peak", "svm"));
    List<Map<String, String>> pairs =
        Tables.read(out.resolve("class-pairs.csv")).stream().filter(ofOne).toList();
    assertThat(pairs).hasSize(3);
    for (Map<String, String> pair : pairs) {
      Function<String, double[]> leans =
          side ->
              Tables.read(out.resolve("predictions.csv")).stream()
                  .filter(ofOne.and(row -> row.get("label").equals(pair.get(side))))
                  .mapToDouble(
                      row ->
                          Double.parseDouble(row.get("score." + pair.get("second")))
                              - Double.parseDouble(row.get("score." + pair.get("first"))))
                  .toArray();
      double[] firsts = leans.apply("first");
      double auc =
          Arrays.stream(leans.apply("second"))
              .flatMap(lean -> Arrays.stream(firsts).map(other -> lean > other ? 1 : 0))
              .average()
              .orElseThrow();
      assertThat(Double.parseDouble(pair.get("auc")))
          .isCloseTo(auc, within(1e-6))
          .isGreaterThan(Double.parseDouble(pair.get("auc_low")));
    }
    assertThat(out.resolve("report.html")).content().doesNotContain("positive class", "Score for");
  }

  @Test
  void methodsCoverEveryPipelineAndCiteWhatTheyName() {
    String methods = report.notes().methods();
    assertThat(methods)
        .contains(
            "20 in class a",
            "14 in class b",
            "11 in class c",
            "0.5-50 Hz",
            "handcrafted-peak-to-peak took the values",
            "8x8 jet",
            "Stage 1",
            "weights untrained",
            "Gaussian kernel",
            "linear discriminant",
            "rank and faulty electrodes");
    assertThat(Phrases.citedIn(methods))
        .hasSize(
            (int)
                Pattern.compile("[A-Z]\\w+( et al\\.| and \\w+)?, \\d{4}")
                    .matcher(methods)
                    .results()
                    .map(MatchResult::group)
                    .distinct()
                    .count());
    assertThat(out.resolve("report.html"))
        .content()
        .contains("Deep residual learning", "No batches were given");
  }

  @Test
  void everySetClassifierAndControlHasItsPhrase() {
    FeatureSets sets = new FeatureSets(FeatureOptions.DEFAULT);
    assertThat(sets.resolve("", sets.names()))
        .filteredOn(pick -> !pick.set().key().contains(".topofm."))
        .allMatch(pick -> Phrases.of("set", pick.set().name()).isPresent());
    assertThat(ClassifierType.values())
        .allMatch(each -> Phrases.of("classifier", each.key()).isPresent());
    assertThat(ControlKind.values())
        .allMatch(each -> Phrases.of("control", each.key()).isPresent());
  }

  @Test
  void doubtsAreRankedByTheirFall() {
    BiFunction<String, Double, ControlFinding> doubt =
        (name, fall) ->
            ControlFinding.of("")
                .doubting(true, () -> new ControlFinding.Doubt("", "", fall))
                .named(name);
    Statistics ranked =
        report
            .statistics()
            .with(
                List.of(
                    doubt.apply("unmeasured", Double.NaN),
                    doubt.apply("small", 0.02),
                    doubt.apply("large", 0.3)),
                List.of(),
                0);
    assertThat(
            Verdict.of(new ReportContent(report.heading(), ranked, report.views(), report.notes()))
                .doubts())
        .extracting(ControlFinding::name)
        .containsExactly("large", "small", "unmeasured");
  }
}
