package org.topofm.study.control;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topofm.cohort.Cohort;
import org.topofm.cohort.CohortEntry;
import org.topofm.cohort.SyntheticCohort;
import org.topofm.recording.Recording;
import org.topofm.recording.Samples;
import org.topofm.report.ControlFinding;
import org.topofm.report.ReportContent;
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
