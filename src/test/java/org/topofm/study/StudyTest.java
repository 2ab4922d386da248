package org.topofm.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topofm.input.cohort.Cohort;
import org.topofm.input.cohort.CohortEntry;
import org.topofm.input.cohort.SyntheticCohort;
import org.topofm.result.analysis.ControlFinding;
import org.topofm.result.analysis.Differences;
import org.topofm.result.fit.Importance;
import org.topofm.result.report.ReportContent;
import org.topofm.result.report.Verdict;
import org.topofm.support.Cli;
import org.topofm.support.Tables;

class StudyTest {

  @TempDir Path folder;

  @Test
  @Tag("long")
  void oneSeedGivesOneResultAtAnyThreadCount() {
    for (int threads : new int[] {1, 3}) {
      Studies.run(folder, Studies.BUSY, new SyntheticCohort(16, 15, 0.7, 0, 1).cohort(), threads);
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
        Studies.run(
            folder,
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
                .map(Importance.Entry::name))
        .containsExactlyInAnyOrderElementsOf(SyntheticCohort.REGION);
    Differences differences = findings.views().differences();
    assertThat(differences.marked(differences.features().get(0)))
        .containsExactlyInAnyOrderElementsOf(SyntheticCohort.REGION);
    assertThat(findings.statistics().controls()).noneMatch(ControlFinding::doubt);
    assertThat(Studies.control(findings, "permutations").finding()).contains("p = 0.0500");
  }

  @Test
  void deepPipelineLeansOnThePlantedRegionAtTenthOfTheCost() {
    ReportContent findings =
        Studies.run(
            folder,
            "maps: {size: 32}\ncontrols: []\npipelines: [{deep: time}]",
            new SyntheticCohort(40, 80, 2, 0, 1).cohort(),
            2);
    assertThat(
            findings.views().importance().stream()
                .filter(entry -> entry.kind().equals("electrode"))
                .limit(3)
                .map(Importance.Entry::name))
        .containsExactlyInAnyOrderElementsOf(SyntheticCohort.REGION);
    JsonNode provenance = Tables.json(folder.resolve("t2/provenance.json"));
    assertThat(provenance.get("mapsForImportance").asInt())
        .isBetween(1, provenance.at("/computed/embeddings").asInt() / 10);
  }

  @Test
  void nullCohortYieldsNoClaimThoughSegmentFoldsShine() {
    ReportContent findings =
        Studies.run(
            folder,
            "pipelines: [{handcrafted: katz}, {deep: katz}, {handcrafted: time}]\n"
                + "maps: {size: 32}\nclassifiers: [knn]\n"
                + "protocols: [subject-kfold, segment-kfold]",
            new SyntheticCohort(40, 20, 0, 0, 1).cohort(),
            2);
    assertThat(Verdict.of(findings).unseen()).contains("not shown to be better than chance");
    assertThat(Verdict.of(findings).deep()).contains("not shown to beat", "no difference shown");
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
  void leakyRowsAreNamedAndFlagged() {
    ReportContent findings =
        Studies.run(
            folder,
            "signal: {overlap: 0.5}\n"
                + "select: {method: t-test, top: 5}\n"
                + "controls: []\n"
                + "pipelines: [{handcrafted: [time, gabor]}]\n"
                + "protocols: [subject-kfold, {name: subject-kfold, select-on: all-data},"
                + " within-subject]",
            new SyntheticCohort(24, 10, 0, 0, 3).cohort(),
            1);
    assertThat(findings.statistics().quoted())
        .extracting(result -> result.protocol().name())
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
    List<CohortEntry> plain = new SyntheticCohort(24, 10, 0, 0, 5).cohort().entries();
    Cohort three =
        Studies.changed(
            cohort,
            entry -> {
              int s = cohort.entries().indexOf(entry);
              return s % 3 == 0 ? Studies.relabelled(plain.get(s), "neither") : entry;
            });
    ReportContent findings =
        Studies.run(folder, "pipelines: [{handcrafted: time, calibrate: true}]", three, 1);
    assertThat(findings.statistics().headline().accuracy().value()).isGreaterThan(0.9);
    assertThat(Tables.read(folder.resolve("t1/predictions.csv")).get(0))
        .containsKeys("score.case", "score.control", "score.neither");
    assertThat(Tables.number(folder.resolve("t1/results.csv"), "recall.neither", "subject"))
        .isGreaterThan(0.8);
    assertThat(Verdict.of(findings).unseen()).contains("a recall of", "for neither");
    Studies.run(folder, "pipelines: [{handcrafted: skewness}]\ncontrols: []", three, 2);
    Cli.ok("compare", folder.resolve("t1"), folder.resolve("t2"), "--out", folder.resolve("c.csv"));
    double other = Tables.number(folder.resolve("t2/results.csv"), "auc", "subject");
    assertThat(Tables.row(folder.resolve("c.csv"), "accuracy")).containsValue("first is better");
    assertThat(Tables.number(folder.resolve("c.csv"), "difference", "auc"))
        .isCloseTo(findings.statistics().headline().auc().value() - other, within(1e-5));
  }
}
