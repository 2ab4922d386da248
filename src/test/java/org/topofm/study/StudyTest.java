package org.topofm.study;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topofm.cache.MemoryStore;
import org.topofm.cache.Store;
import org.topofm.cohort.Cohort;
import org.topofm.cohort.CohortEntry;
import org.topofm.cohort.RecordingId;
import org.topofm.cohort.SyntheticCohort;
import org.topofm.config.ConfigReader;
import org.topofm.core.Listener;
import org.topofm.core.Workers;
import org.topofm.core.io.Json;
import org.topofm.dataset.FeatureTable;
import org.topofm.dataset.StudyCohort;
import org.topofm.dataset.TableBuilder;
import org.topofm.extract.CheckedCohort;
import org.topofm.extract.Encoders;
import org.topofm.extract.Workspace;
import org.topofm.fit.CrossValidation;
import org.topofm.fit.Importance;
import org.topofm.network.engine.EngineOptions;
import org.topofm.network.weights.Weights;
import org.topofm.pipeline.Pipeline;
import org.topofm.recording.Recording;
import org.topofm.recording.Samples;
import org.topofm.report.ControlFinding;
import org.topofm.report.ReportContent;
import org.topofm.report.Verdict;
import org.topofm.support.Cli;
import org.topofm.support.Tables;

class StudyTest {
  private static final String BUSY =
      """
      protocols: [{name: subject-kfold, folds: 4, repeats: 2}, {name: segment-kfold, folds: 4}]
      pipelines:
        - {name: handcrafted-time, handcrafted: time, classifiers: [svm, forest, logistic, mlp, boosted-trees]}
        - name: chosen
          handcrafted: [time, slbp]
          channels: {rank: entropy-difference, top: 3}
          select: lasso
          calibrate: true
          classifiers: [{type: svm, cost: [1, 10]}]
      best: all
      """;

  @TempDir Path folder;

  private ReportContent run(String yaml, Cohort cohort, int threads) {
    Workspace workspace = new Workspace(new Workers(threads), new MemoryStore(), Listener.LOG);
    try (Encoders encoders = new Encoders(Weights::untrained, EngineOptions.DEFAULT)) {
      return Study.run(
          ConfigReader.parse("test", "test", yaml, folder),
          CheckedCohort.of(cohort, false, false, workspace),
          null,
          encoders,
          workspace,
          folder.resolve("t" + threads),
          "");
    }
  }

  private static ControlFinding control(ReportContent findings, String name) {
    return findings.statistics().controls().stream()
        .filter(control -> control.name().equals(name))
        .findFirst()
        .orElseThrow();
  }

  private static Cohort changed(Cohort cohort, UnaryOperator<CohortEntry> change) {
    return new Cohort(
        "changed", cohort.entries().stream().map(change).toList(), List.of(), List.of());
  }

  private static CohortEntry relabelled(CohortEntry entry, String label) {
    return new CohortEntry(
        new RecordingId(entry.id().name(), entry.id().subject(), label, entry.id().batch()),
        entry.source(),
        entry.header(),
        entry::open,
        null);
  }

  @Test
  void changingTheTestSubjectsChangesNothingThatWasFitted() {
    Cohort cohort = new SyntheticCohort(16, 10, 1, 0, 1).cohort();
    Cohort others = new SyntheticCohort(16, 10, 9, 5, 2).cohort();
    Pipeline pipeline = ConfigReader.parse("test", "test", BUSY, folder).pipeline("chosen");
    Set<String> tested = new HashSet<>();
    Function<Cohort, String> firstFit =
        data -> {
          Workspace workspace = new Workspace(new Workers(1), Store.NONE, Listener.LOG);
          Encoders encoders = new Encoders(Weights::untrained, EngineOptions.DEFAULT);
          StudyCohort enrolled =
              StudyCohort.enrol(
                  CheckedCohort.of(data, false, false, workspace),
                  null,
                  List.of(pipeline),
                  "",
                  encoders,
                  workspace);
          FeatureTable table = new TableBuilder(enrolled, encoders, workspace).build(pipeline);
          List<String> fits = new ArrayList<>();
          new CrossValidation(pipeline, table, workspace, 0)
              .run(
                  (protocol, split, fit) -> {
                    if (fits.isEmpty()) {
                      Arrays.stream(split.test())
                          .forEach(row -> tested.add(table.rows().member(row).subject()));
                    }
                    fits.add(Json.compact(List.of(fit.steps(), fit.models())));
                  });
          return fits.get(0);
        };
    String before = firstFit.apply(cohort);
    assertThat(tested).hasSize(4);
    assertThat(
            firstFit.apply(
                changed(
                    cohort,
                    entry ->
                        tested.contains(entry.id().name())
                            ? others.entries().get(cohort.entries().indexOf(entry))
                            : entry)))
        .isEqualTo(before);
    assertThat(
            firstFit.apply(
                changed(
                    cohort,
                    entry ->
                        tested.contains(entry.id().name())
                            ? entry
                            : others.entries().get(cohort.entries().indexOf(entry)))))
        .isNotEqualTo(before);
  }

  @Test
  void oneSeedGivesOneResultAtAnyThreadCount() {
    for (int threads : new int[] {1, 3}) {
      run(BUSY, new SyntheticCohort(16, 15, 0.7, 0, 1).cohort(), threads);
    }
    for (String file :
        List.of(
            "results.csv",
            "predictions.csv",
            "choices.csv",
            "controls.csv",
            "importance.csv",
            "channel-ranking.csv")) {
      assertThat(folder.resolve("t3/" + file)).hasSameBinaryContentAs(folder.resolve("t1/" + file));
    }
    Map<String, Set<String>> folds =
        Tables.read(folder.resolve("t1/predictions.csv")).stream()
            .filter(row -> row.get("protocol").equals("subject-kfold"))
            .collect(
                Collectors.groupingBy(
                    row -> row.get("subject") + row.get("repeat"),
                    Collectors.mapping(row -> row.get("fold"), Collectors.toSet())));
    assertThat(folds).hasSize(32).allSatisfy((subject, own) -> assertThat(own).hasSize(1));
    assertThat(
            Tables.row(folder.resolve("t1/choices.csv"), "chosen", "svm", "subject-kfold")
                .get("channels"))
        .matches("\\w+ \\w+ \\w+");
    assertThat(Tables.row(folder.resolve("t1/results.csv"), "best-in-inner-folds", "subject"))
        .containsEntry("n", "16");
  }

  @Test
  void plantedRegionIsFound() {
    ReportContent findings =
        run(
            "pipelines: [{handcrafted: time}]\n"
                + "controls: [identity, mains-removed]\n"
                + "permutations: 19",
            new SyntheticCohort(30, 15, 2, 0, 1).cohort(),
            2);
    assertThat(findings.statistics().headline().auc().value()).isGreaterThan(0.95);
    assertThat(
            findings.views().importance().stream()
                .filter(weight -> weight.kind().equals("electrode"))
                .limit(3)
                .map(Importance.Fall::name))
        .containsExactlyInAnyOrderElementsOf(SyntheticCohort.REGION);
    assertThat(findings.statistics().controls()).noneMatch(ControlFinding::doubt);
    assertThat(control(findings, "permutations").finding()).contains("p = 0.0500");
  }

  @Test
  void plantedConfoundIsFlagged() {
    ReportContent findings =
        run(
            "pipelines: [{handcrafted: time}]\ncontrols: [nuisance, mains-removed]",
            new SyntheticCohort(40, 15, 0, 1, 1).cohort(),
            2);
    assertThat(findings.statistics().headline().auc().value()).isGreaterThan(0.9);
    assertThat(
            findings.statistics().controls().stream()
                .filter(ControlFinding::doubt)
                .map(ControlFinding::name))
        .containsExactly("nuisance", "mains-removed");
  }

  @Test
  void nullCohortYieldsNoClaimThoughSegmentFoldsShine() {
    ReportContent findings =
        run(
            "pipelines: [{handcrafted: katz}, {deep: katz}, {handcrafted: time}]\n"
                + "classifiers: [knn]\n"
                + "protocols: [subject-kfold, segment-kfold]",
            new SyntheticCohort(40, 20, 0, 0, 1).cohort(),
            2);
    assertThat(Verdict.of(findings.statistics()).unseen())
        .contains("not shown to be better than chance");
    assertThat(Verdict.of(findings.statistics()).deep())
        .contains("did not beat", "no difference shown");
    assertThat(
            Tables.number(
                folder.resolve("t2/results.csv"),
                "accuracy",
                "handcrafted-time",
                "segment-kfold",
                "segment"))
        .isGreaterThan(0.85);
    assertThat(Tables.row(folder.resolve("t2/results.csv"), "deep-katz"))
        .containsEntry("weights", "untrained");
  }

  @Test
  void copiesAreReportedAndShareTheirFold() {
    Cohort cohort = new SyntheticCohort(12, 10, 1, 0, 1).cohort();
    double[][] scaled =
        Arrays.stream(new SyntheticCohort(12, 10, 1, 0, 1).signals(0))
            .map(x -> Arrays.stream(x).map(value -> Math.rint(100 * value) + 7).toArray())
            .toArray(double[][]::new);
    ReportContent findings =
        run(
            "pipelines: [{handcrafted: time}]",
            changed(
                cohort,
                entry ->
                    entry.id().name().equals("s0005")
                        ? new CohortEntry(
                            entry.id(),
                            "copy",
                            entry.header(),
                            () -> new Recording(entry.header(), Samples.of(scaled), List.of()),
                            null)
                        : entry),
            1);
    assertThat(control(findings, "duplicates").finding()).contains("s0001 = s0005");
    assertThat(Tables.row(folder.resolve("t1/predictions.csv"), "s0005").get("fold"))
        .isEqualTo(Tables.row(folder.resolve("t1/predictions.csv"), "s0001").get("fold"));
  }

  @Test
  void leakyRowsAreNamedAndFlagged() {
    ReportContent findings =
        run(
            "signal: {overlap: 0.5}\n"
                + "select: {method: t-test, top: 5}\n"
                + "controls: []\n"
                + "pipelines: [{handcrafted: [time, gabor]}]\n"
                + "protocols: [subject-kfold, {name: subject-kfold, select-on: all-data},"
                + " within-subject]",
            new SyntheticCohort(24, 10, 0, 0, 3).cohort(),
            1);
    assertThat(findings.statistics().quoted())
        .extracting(result -> result.trial().protocol())
        .containsExactly("subject-kfold", "leaky-kfold-by-subject", "within-subject");
    assertThat(findings.statistics().quoted().get(1).auc().value())
        .isGreaterThan(findings.statistics().quoted().get(0).auc().value() + 0.15);
    assertThat(findings.notes().warnings())
        .anyMatch(text -> text.contains("chosen on all data"))
        .anyMatch(text -> text.contains("overlapping segments"));
  }

  @Test
  void threeClassesWork() {
    Cohort cohort = new SyntheticCohort(24, 10, 3, 2, 1).cohort();
    ReportContent findings =
        run(
            "pipelines: [{handcrafted: time, calibrate: true}]",
            changed(
                cohort,
                entry ->
                    cohort.entries().indexOf(entry) % 3 == 0
                        ? relabelled(
                            new SyntheticCohort(24, 10, 0, 0, 5)
                                .cohort()
                                .entries()
                                .get(cohort.entries().indexOf(entry)),
                            "neither")
                        : entry),
            1);
    assertThat(findings.statistics().headline().accuracy().value()).isGreaterThan(0.9);
    assertThat(Tables.read(folder.resolve("t1/predictions.csv")).get(0))
        .containsKeys("score.case", "score.control", "score.neither");
    assertThat(Cli.ok("compare", folder.resolve("t1"), folder.resolve("t1")).out())
        .contains("no difference shown");
  }
}
