package org.topofm.study;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.topofm.core.Listener;
import org.topofm.core.Workers;
import org.topofm.core.cache.MemoryStore;
import org.topofm.feature.signal.SignalOptions;
import org.topofm.input.cohort.Level;
import org.topofm.input.montage.Electrodes;
import org.topofm.network.engine.EngineOptions;
import org.topofm.network.weights.Weights;
import org.topofm.result.report.ReportContent;
import org.topofm.study.bundle.Bundle;
import org.topofm.study.bundle.BundleTrainer;
import org.topofm.study.bundle.Predictor;
import org.topofm.study.config.ConfigReader;
import org.topofm.support.SmoothCohort;
import org.topofm.support.Tables;
import org.topofm.table.extract.CheckedCohort;
import org.topofm.table.extract.Encoders;
import org.topofm.table.extract.Workspace;

/** Repair must neither make a result nor spoil one. */
class RepairedCohortsTest {
  private static final String STUDY =
      "protocols: [{name: subject-kfold, folds: 5}]\n"
          + "controls: [nuisance]\n"
          + "pipelines: [{blocks: [%s]}%s]\n";
  private static final String COVARIANCES = "{handcrafted: covariance}, {handcrafted: time}";

  @TempDir Path folder;

  /** No difference, but a dead electrode in most patients: always the same one, or any. */
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "false; '" + COVARIANCES + "'; signal: {repair: true}",
        "true; '" + COVARIANCES + "'; signal: {repair: true}",
        "true; {handcrafted: covariance}; signal: {repair: true, average-reference: true}",
        "true; {handcrafted: lagged-covariance}; signal: {repair: true}",
        "true; {handcrafted: time, weight: 1}; 'signal: {repair: true}\nclassifiers: [logistic]'",
        "true; {deep: mobility}; 'signal: {repair: true}\n"
            + "stage: 1\n"
            + "maps: {scaling: z, colours: grey, size: 16}'"
      })
  void deadElectrodesMakeNoResultAndAreNamed(boolean same, String blocks, String settings) {
    SmoothCohort cohort = new SmoothCohort(1, Electrodes.CLINICAL_19);
    for (int s = 0; s < 60; s++) {
      double[][] signals = cohort.signals(s, 10, 0.4, 10);
      if (s >= 36) {
        Arrays.fill(signals[same ? 4 : 7 * s % 19], 0);
      }
      cohort.add(s, s < 30 ? "control" : "patient", signals);
    }
    ReportContent report =
        Studies.run(
            folder,
            STUDY.formatted(blocks, ", {handcrafted: activity}") + settings,
            cohort.cohort(),
            2);
    assertThat(report.statistics().headline().auc().value()).isLessThan(0.7);
    assertThat(Studies.control(report, "nuisance").finding())
        .contains("count of rebuilt channels (");
    assertThat(Tables.read(folder.resolve("t2/differences.csv")))
        .isNotEmpty()
        .noneMatch(row -> row.get("marked").equals("true"));
  }

  @Test
  void aModelMeetsRecordingsWithoutCz() {
    SmoothCohort training = new SmoothCohort(2, Electrodes.CLINICAL_19);
    SmoothCohort lacking =
        new SmoothCohort(
            2, Electrodes.CLINICAL_19.stream().filter(name -> !name.equals("Cz")).toList());
    for (int s = 0; s < 60; s++) {
      SmoothCohort part = s < 30 ? training : lacking;
      part.add(
          s, s % 2 == 0 ? "control" : "patient", part.signals(s, 15, s % 2 == 0 ? 0.3 : 0.8, 10));
    }
    Workspace workspace = new Workspace(new Workers(2), new MemoryStore(), Listener.LOG);
    Bundle trained =
        BundleTrainer.train(
            ConfigReader.parse("", "", STUDY.formatted(COVARIANCES, ""), folder),
            null,
            CheckedCohort.of(training.cohort(), workspace),
            new Encoders(Weights::untrained, EngineOptions.DEFAULT),
            workspace);
    SignalOptions signal = trained.recipe().signal();
    Bundle now = trained.with(signal.with(signal.cleaning().plus(true, false)));
    Bundle withoutMeans =
        new Bundle(
            3,
            now.classes(),
            now.recipe(),
            now.parts(),
            List.of(),
            now.steps(),
            now.model(),
            Map.of(),
            now.events(),
            Level.SUBJECT,
            now.fits(),
            now.card());
    for (Bundle bundle : List.of(now, withoutMeans)) {
      Predictor predictor = new Predictor(bundle, workspace);
      assertThat(
              predictor.by(
                  Level.SUBJECT,
                  predictor.score(lacking.cohort(), false, needed -> null, EngineOptions.DEFAULT)))
          .hasSize(30)
          .filteredOn(each -> each.predicted().equals(each.label()))
          .hasSizeGreaterThanOrEqualTo(28);
    }
  }
}
