package org.topofm.study.control;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topofm.analysis.ControlFinding;
import org.topofm.cohort.Cohort;
import org.topofm.cohort.CohortEntry;
import org.topofm.cohort.RecordingId;
import org.topofm.cohort.SyntheticCohort;
import org.topofm.core.Text;
import org.topofm.recording.Recording;
import org.topofm.recording.Samples;
import org.topofm.report.ReportContent;
import org.topofm.report.Verdict;
import org.topofm.study.Studies;
import org.topofm.support.Tables;

class ControlsTest {

  @TempDir Path folder;

  @Test
  void plantedConfoundIsFlagged() {
    ReportContent findings =
        Studies.run(
            folder,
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
  void amplitudeIsNotCalledFreeOfBrainSignal() {
    ReportContent report =
        Studies.run(
            folder,
            "pipelines: [{handcrafted: time}]\ncontrols: [nuisance]",
            new SyntheticCohort(40, 10, 30, 0, 1).cohort(),
            2);
    assertThat(Studies.control(report, "nuisance").finding())
        .contains("overall amplitude (AUC", "or brain activity")
        .doesNotContain("no brain signal", "length");
  }

  @Test
  void onePersonUnderTwoNamesRaisesDoubt() {
    Cohort people = new SyntheticCohort(20, 40, 0, 0, 1).cohort();
    List<CohortEntry> files = new ArrayList<>();
    for (int i = 0; i < 40; i++) {
      RecordingId id = people.entries().get(i / 2).id();
      String name = id.name() + "_" + i % 2;
      Recording half = people.entries().get(i / 2).open().part(i % 2 * 2560, (i % 2 + 1) * 2560);
      files.add(
          new CohortEntry(
              new RecordingId(name, name, id.label(), ""), name, half.header(), () -> half, null));
    }
    String yaml = "pipelines: [{handcrafted: time}]\ncontrols: [identity]";
    assertThat(Verdict.of(Studies.run(folder, yaml, people.with(files), 2)).doubts())
        .singleElement()
        .asString()
        .contains("as closely as each matches itself")
        .containsPattern("(s\\d+)_0 and \\1_1");
    assertThat(Studies.control(Studies.run(folder, yaml, people, 2), "identity").doubt()).isFalse();
  }

  @Test
  void untestedControlsAreNotSaidToHaveRunAndInflationIsOfSegments() {
    ReportContent report =
        Studies.run(
            folder,
            "pipelines: [{handcrafted: time}]\ncontrols: [other-batch, shuffled-labels]",
            new SyntheticCohort(20, 20, 1.1, 0, 1).sites(s -> 0, 1).cohort(),
            2);
    assertThat(Verdict.of(report).doubts())
        .containsExactly(
            "None of the controls that ran (duplicates, shuffled-labels) raises doubt.",
            "Untested: other-batch. The table of controls says why.");
    assertThat(Tables.row(folder.resolve("t2/controls.csv"), "other-batch"))
        .containsEntry("status", "untested");
    double segments = Tables.number(folder.resolve("t2/results.csv"), "accuracy", "segment");
    assertThat(segments).isNotEqualTo(report.statistics().headline().accuracy().value());
    assertThat(Verdict.of(report).inflation())
        .contains(Text.format("For unseen subjects it is %.1f%%", 100 * segments));
  }

  @Test
  void copiesAreReportedAndShareTheirFold() {
    Cohort cohort = new SyntheticCohort(12, 10, 1, 0, 1).cohort();
    double[][] scaled =
        Arrays.stream(new SyntheticCohort(12, 10, 1, 0, 1).signals(0))
            .map(x -> Arrays.stream(x).map(value -> Math.rint(100 * value) + 7).toArray())
            .toArray(double[][]::new);
    ReportContent findings =
        Studies.run(
            folder,
            "pipelines: [{handcrafted: time}]",
            Studies.changed(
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
    assertThat(Studies.control(findings, "duplicates").finding()).contains("s0001 = s0005");
    assertThat(Tables.row(folder.resolve("t1/predictions.csv"), "s0005").get("fold"))
        .isEqualTo(Tables.row(folder.resolve("t1/predictions.csv"), "s0001").get("fold"));
  }
}
