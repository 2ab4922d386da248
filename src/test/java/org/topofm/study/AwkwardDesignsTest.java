package org.topofm.study;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.commons.math3.util.MathArrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.topofm.core.Listener;
import org.topofm.core.Text;
import org.topofm.core.Workers;
import org.topofm.core.cache.MemoryStore;
import org.topofm.input.cohort.SyntheticCohort;
import org.topofm.model.evaluate.Estimate;
import org.topofm.model.evaluate.Metric;
import org.topofm.network.engine.EngineOptions;
import org.topofm.network.weights.Weights;
import org.topofm.result.analysis.ControlFinding;
import org.topofm.result.report.ReportContent;
import org.topofm.result.report.Verdict;
import org.topofm.study.bundle.Bundle;
import org.topofm.study.bundle.BundleTrainer;
import org.topofm.study.config.ConfigReader;
import org.topofm.support.SmoothCohort;
import org.topofm.support.Tables;
import org.topofm.table.extract.CheckedCohort;
import org.topofm.table.extract.Encoders;
import org.topofm.table.extract.Workspace;

/** Ordinary designs on which a statistic is easily wrong. */
class AwkwardDesignsTest {
  private static final List<String> EIGHT = Text.split("F3 F4 C3 C4 P3 P4 O1 O2", " ");
  private static final String FOLDS = "protocols: [{name: subject-kfold, folds: 5}]\n";

  @TempDir Path folder;

  private ReportContent run(String yaml, SmoothCohort cohort) {
    return Studies.run(folder, yaml, cohort.cohort(), 2);
  }

  private static SmoothCohort controlsOnceAndPatientsTwice() {
    SmoothCohort cohort = new SmoothCohort(1, EIGHT);
    for (int s = 0; s < 40; s++) {
      for (String label : s < 20 ? List.of("control") : List.of("off", "on")) {
        cohort.add(
            s,
            label,
            "",
            cohort.signals(s, 10, s < 20 ? 0.3 : 1, 10),
            Map.of("age", String.valueOf((s < 20 ? 25 : 65) + s % 7)));
      }
    }
    return cohort;
  }

  @Test
  void controlsAreSetAgainstPatientsOffAndOnMedication() {
    ReportContent report =
        run(
            FOLDS
                + "permutations: 19\n"
                + "controls: [confounds, shuffled-labels]\n"
                + "pipelines: [{handcrafted: time}]",
            controlsOnceAndPatientsTwice());
    assertThat(Studies.control(report, "confounds").finding()).contains("'age' predicts the label");
    assertThat(Studies.control(report, "shuffled-labels").status())
        .isEqualTo(ControlFinding.Status.CLEAR);
    assertThat(Studies.control(report, "permutations").status())
        .isEqualTo(ControlFinding.Status.CLEAR);
    assertThat(Tables.row(folder.resolve("t2/differences.csv"), "activity", "P3", "control"))
        .containsEntry("marked", "true");
  }

  @Test
  void theModelCardCountsPeople() {
    Workspace workspace = new Workspace(new Workers(2), new MemoryStore(), Listener.LOG);
    Bundle bundle =
        BundleTrainer.train(
            ConfigReader.parse("", "", FOLDS + "pipelines: [{handcrafted: time}]", folder),
            null,
            CheckedCohort.of(controlsOnceAndPatientsTwice().cohort(), workspace),
            new Encoders(Weights::untrained, EngineOptions.DEFAULT),
            workspace);
    assertThat(bundle.describe()).anyMatch(line -> line.contains("subject-kfold, 40 subjects"));
  }

  @Test
  void ageCannotBeTestedWhereEveryoneIsInBothClasses() {
    SyntheticCohort paired =
        new SyntheticCohort(12, 10, 1, 0, 1).paired().covariate("age", s -> 20 + s);
    ControlFinding finding =
        Studies.control(
            Studies.run(
                folder,
                FOLDS + "controls: [confounds]\npipelines: [{handcrafted: time}]",
                paired.cohort(),
                2),
            "confounds");
    assertThat(finding.status()).isEqualTo(ControlFinding.Status.UNTESTED);
    assertThat(finding.finding()).contains("age");
  }

  @Test
  void thresholdThatFailsAtALouderSiteRaisesDoubt() {
    SmoothCohort cohort = new SmoothCohort(2, EIGHT);
    for (int s = 0; s < 60; s++) {
      double gain = s < 30 ? 1 : 2.5;
      double[][] signals = cohort.signals(s, 10, s % 2 == 0 ? 0.4 : 1, 10);

      Stream.of(signals).forEach(x -> MathArrays.scaleInPlace(gain, x));
      cohort.add(s, s % 2 == 0 ? "control" : "patient", s < 30 ? "A" : "B", signals, Map.of());
    }
    ControlFinding finding =
        Studies.control(
            run(
                FOLDS
                    + "controls: [other-batch]\n"
                    + "classifiers: [logistic]\n"
                    + "pipelines: [{handcrafted: alpha-power}]",
                cohort),
            "other-batch");
    assertThat(finding.results().get(0).auc().value()).isGreaterThan(0.95);
    assertThat(finding.doubt()).isTrue();
    assertThat(finding.finding()).contains("threshold does not carry over");
  }

  @Test
  void batchesTooSmallToShowAFallAreUntested() {
    SmoothCohort cohort = new SmoothCohort(2, EIGHT);
    for (int s = 0; s < 16; s++) {
      cohort.add(
          s,
          s % 2 == 0 ? "control" : "patient",
          s < 10 ? "A" : "B",
          cohort.signals(s, 5, s % 2 == 0 ? 0.4 : 0.55, 10),
          Map.of());
    }
    ControlFinding finding =
        Studies.control(
            run(FOLDS + "controls: [other-batch]\npipelines: [{handcrafted: alpha-power}]", cohort),
            "other-batch");
    assertThat(finding.status()).isEqualTo(ControlFinding.Status.UNTESTED);
    assertThat(finding.finding()).contains("too wide to rule out a fall to chance");
  }

  @Test
  void oneSubjectOfAThirdSiteChangesLittle() {
    SmoothCohort cohort = new SmoothCohort(3, EIGHT);
    List<Estimate> sensitivities = new ArrayList<>();
    for (int s = 0; s < 49; s++) {
      cohort.add(
          s,
          s % 2 == 0 ? "control" : "patient",
          "site" + s / 24,
          cohort.signals(s, 10, s % 2 == 0 ? 0.4 : 0.52, 10),
          Map.of());
      if (s >= 47) {
        sensitivities.add(
            run(
                    "controls: []\n"
                        + "protocols: [leave-one-batch-out]\n"
                        + "pipelines: [{handcrafted: [time, bands]}]",
                    cohort)
                .statistics()
                .headline()
                .get(Metric.SENSITIVITY));
      }
    }
    double before = sensitivities.get(0).high() - sensitivities.get(0).low();
    assertThat(sensitivities.get(1).high() - sensitivities.get(1).low())
        .isBetween(0.75 * before, 1.25 * before);
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void tinyClassHidesNothingOfTheOthers(int size) {
    SmoothCohort cohort = new SmoothCohort(4, EIGHT);
    for (int s = 0; s < 40 + size; s++) {
      cohort.add(
          s,
          List.of("a", "b", "c").get(s / 20),
          cohort.signals(s, 20, s < 20 ? 0.3 : 1.1, s < 40 ? 10 : 5));
    }
    ReportContent report = run("controls: []\npipelines: [{handcrafted: [time, bands]}]", cohort);
    assertThat(report.statistics().headline().auc().value()).isGreaterThan(0.95);
    assertThat(Verdict.of(report).unseen()).doesNotContain("not shown to be better than chance");
    assertThat(report.notes().methods())
        .contains(size == 2 ? "threshold stayed at 0" : "threshold was set");
  }

  @Test
  void mapsAndTheirTwinBothSeeTheSitesBetweenTheNamedCells() {
    List<String> named = Text.split("F3 F1 Fz F2 F4 FC3 FC1 FCz FC2 FC4 C3 C1 Cz C2 C4", " ");
    List<String> between = Text.split("FFC3h FFC1h FFC2h FFC4h FCC3h FCC1h FCC2h FCC4h", " ");
    SmoothCohort cohort =
        new SmoothCohort(5, Stream.concat(named.stream(), between.stream()).toList());
    Random random = new Random(1);
    for (int s = 0; s < 20; s++) {
      double[][] signals = cohort.signals(s, 10, 0.3, 10);
      double hiss = s % 2 * 10;
      Stream.of(signals)
          .skip(named.size())
          .forEach(x -> Arrays.setAll(x, t -> x[t] + hiss * random.nextGaussian()));
      cohort.add(s, s % 2 == 0 ? "control" : "patient", signals);
    }
    String yaml =
        FOLDS
            + "maps: {scaling: z, colours: grey, size: 16%s}\n"
            + "stage: 1\n"
            + "controls: []\n"
            + "pipelines: [{name: deep-a, deep: mobility}, {name: handcrafted-a, scaled:"
            + " mobility}]";
    assertThat(run(yaml.formatted(""), cohort).statistics().quoted())
        .hasSize(2)
        .allMatch(each -> each.auc().value() > 0.9);
    assertThat(run(yaml.formatted(", layout: clinical-19"), cohort).statistics().quoted())
        .as("neither sees a site that the layout lacks")
        .hasSize(2)
        .allMatch(each -> each.auc().value() < 0.8);
    assertThat(Tables.row(folder.resolve("t2/choices.csv"), "handcrafted-a"))
        .containsEntry("columns", "6");
  }
}
