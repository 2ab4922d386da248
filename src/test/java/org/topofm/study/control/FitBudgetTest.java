package org.topofm.study.control;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topofm.input.cohort.SyntheticCohort;
import org.topofm.result.analysis.ControlFinding;
import org.topofm.result.report.ReportContent;
import org.topofm.study.Studies;
import org.topofm.support.Tables;

class FitBudgetTest {
  @TempDir Path folder;

  @Test
  void largeTableIsSampledAndSaysSoAndSegmentFoldsStillRecogniseSubjects() {
    ReportContent report =
        Studies.run(
            folder,
            """
            signal: {segment: 0.5}
            pipelines: [{handcrafted: activity, classifiers: [knn]}]
            protocols: [{name: subject-kfold, folds: 3}]
            controls: [shuffled-labels]
            """,
            new SyntheticCohort(12, 200, 0, 2, 1).cohort(),
            2);
    ControlFinding found = Studies.control(report, "shuffled-labels");
    assertThat(found.finding())
        .contains("a sample of about 4000 segments", "first 2 of 10", "2 inner folds");
    assertThat(found.results().get(1).accuracy().value()).isGreaterThan(0.7);
    assertThat(
            Tables.read(folder.resolve("t2/controls.csv")).stream()
                .filter(row -> row.containsValue("segment-kfold"))
                .map(row -> row.get("n")))
        .containsExactly("4800", "960");
  }
}
