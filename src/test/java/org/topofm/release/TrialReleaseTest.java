package org.topofm.release;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topofm.support.Cli;
import org.topofm.support.Tables;
import org.topofm.support.TrialCohort;

/** Opens what the first release with trials wrote of them. */
class TrialReleaseTest {
  @TempDir Path folder;

  @Test
  void bundlePredictsEachTrialTheSame() {
    Path out = folder.resolve("p.csv");
    Cli.ok(
        "predict",
        Release.FIFTH.sample("bundles/csp.topofm"),
        new TrialCohort(1, 0.8, 0, false, 2).write(folder.resolve("new")),
        "--out",
        out);
    List<Map<String, String>> stored = Tables.read(Release.FIFTH.sample("bundles/csp.csv"));
    List<Map<String, String>> now = Tables.read(out);
    assertThat(now).hasSizeGreaterThan(20).hasSameSizeAs(stored);
    for (int row = 0; row < now.size(); row++) {
      for (String column :
          List.of("subject", "recording", "trial", "event", "onset", "label", "predicted")) {
        assertThat(now.get(row)).containsEntry(column, stored.get(row).get(column));
      }
      assertThat(Double.parseDouble(now.get(row).get("probability.a")))
          .isCloseTo(Double.parseDouble(stored.get(row).get("probability.a")), within(1e-4));
    }
  }

  @Test
  void studyFolderRedrawsAndCompares() throws IOException {
    Path study = Release.FIFTH.copy("study", folder);
    assertThat(Cli.ok("report", study).out())
        .contains("122 trials of 4 subjects", "mean over subjects", "own model");
    assertThat(study.resolve("main-table.csv"))
        .hasSameTextualContentAs(Release.FIFTH.sample("study/main-table.csv"));
    Cli.ok("compare", study, study, "--out", folder.resolve("c.csv"));
    assertThat(Tables.row(folder.resolve("c.csv"), "csp", "leave-one-run-out", "auc"))
        .containsEntry("level", "trial")
        .containsEntry("difference", "0.0");
  }

  @Test
  void parquetFolderStillServesItsStudy() throws IOException {
    Path out = folder.resolve("out");
    Cli.ok(
        "run",
        Release.FIFTH.sample("study.yaml"),
        "--cache none --data",
        Release.FIFTH.sample("parquet"),
        "--out",
        out);
    for (String pipeline : List.of("csp", "handcrafted-activity")) {
      assertThat(Tables.number(out.resolve("results.csv"), "auc", pipeline, "trial"))
          .isEqualTo(
              Tables.number(Release.FIFTH.sample("study/results.csv"), "auc", pipeline, "trial"));
    }
    assertThat(Tables.row(out.resolve("controls.csv"), "eyes")).containsEntry("status", "clear");
    LaterReleasesTest.assertColumnsStayInFront(Release.FIFTH.sample("study"), out);
  }

  @Test
  void parquetFolderIsStillTheJobsOwn() throws IOException {
    Cli again =
        Cli.submit(
            Release.FIFTH.sample("study.yaml"),
            "--data",
            Release.TRIALS.write(folder.resolve("data")),
            Release.EVENTS,
            "--out",
            Release.FIFTH.copy("parquet", folder));
    assertThat(again.code()).as(again.err()).isZero();
  }
}
