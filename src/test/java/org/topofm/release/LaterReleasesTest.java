package org.topofm.release;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.topofm.input.cohort.SyntheticCohort;
import org.topofm.input.cohort.source.ClassFolders;
import org.topofm.support.Cli;
import org.topofm.support.Tables;
import org.topofm.support.Writers;

/** Opens each format that the second or the third release wrote at a new version. */
class LaterReleasesTest {
  @TempDir Path folder;

  private Path recordings(String name, SyntheticCohort cohort) {
    return Writers.cohort(folder.resolve(name), cohort);
  }

  static void assertColumnsStayInFront(Path stored, Path written) throws IOException {
    List<Path> tables = ClassFolders.files(stored, List.of("csv"));
    assertThat(tables).isNotEmpty();
    for (Path table : tables) {
      assertThat(Files.readAllLines(written.resolve(stored.relativize(table))).get(0))
          .startsWith(Files.readAllLines(table).get(0));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "SECOND, deep-activity, 2",
    "SECOND, handcrafted-activity, 2",
    "THIRD, deep-activity, 3",
    "THIRD, handcrafted-activity, 3",
    "THIRD, deep-within, 3",
    "THIRD, covariances, 3"
  })
  void bundlesPredictTheSame(Release release, String pipeline, int format) {
    Path bundle = release.sample("bundles/" + pipeline + ".topofm");
    assertThat(Cli.ok("inspect", bundle).out()).contains(pipeline, "bundle format " + format);
    assertPredictsTheSame(release, pipeline, "");
  }

  /** That release left the 10-5 sites off its maps, and gave all of them to a scaled block. */
  @Test
  void bundleOfADenseCapKeepsItsDrawing() {
    assertPredictsTheSame(
        Release.THIRD,
        "dense-cap",
        "--channels"
            + " FFC1h,FFC2h,F3,F4,C3,C4,P3,P4,O1,O2,FCC3h,FCC4h,CCP1h,CCP2h,CPP3h,CPP4h,Fz,Cz,Pz");
  }

  private void assertPredictsTheSame(Release release, String pipeline, String flags) {
    Path out = folder.resolve("p.csv");
    Cli.ok(
        "predict",
        release.sample("bundles/" + pipeline + ".topofm"),
        recordings("new", Release.NEWCOMERS),
        flags,
        "--out",
        out);
    List<Map<String, String>> stored = Tables.read(release.sample("bundles/" + pipeline + ".csv"));
    assertThat(stored).hasSize(2);
    for (Map<String, String> row : stored) {
      assertThat(Tables.number(out, "probability.case", row.get("subject"), row.get("predicted")))
          .isCloseTo(Double.parseDouble(row.get("probability.case")), within(1e-4));
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"FIRST", "SECOND", "THIRD"})
  void everyReleasesStudyFolderRedrawsAndCompares(Release release) throws IOException {
    Path study = release.copy("study", folder);
    assertThat(Cli.ok("report", study).out()).contains("8 subjects", "deep-activity has an AUC");
    assertThat(study.resolve("report.html")).content().contains("s0008", "nuisance");
    assertThat(study.resolve("figures/scalp-activity.svg")).exists();
    assertThat(study.resolve("figures/importance-features-of-deep-activity.svg")).exists();
    Cli.ok("compare", study, study, "--out", folder.resolve("c.csv"));
    assertThat(Tables.row(folder.resolve("c.csv"), "deep-activity", "auc"))
        .containsEntry("subjects", "8")
        .containsEntry("difference", "0.0");
  }

  @Test
  void parquetFolderStillServesItsStudy() throws IOException {
    Path out = folder.resolve("out");
    Cli.ok(
        "run",
        Release.THIRD.sample("study.yaml"),
        "--weights untrained --cache none --data",
        Release.THIRD.sample("parquet"),
        "--out",
        out);
    for (Map<String, String> row : Tables.read(Release.THIRD.sample("study/results.csv"))) {
      assertThat(
              Tables.number(
                  out.resolve("results.csv"), "auc", row.get("pipeline"), row.get("level")))
          .isEqualTo(Double.parseDouble(row.get("auc")));
    }
    assertColumnsStayInFront(Release.THIRD.sample("study"), out);
  }

  @Test
  void parquetFolderIsStillTheJobsOwn() throws IOException {
    Cli again =
        Cli.submit(
            Release.THIRD.sample("study.yaml"),
            "--weights untrained --data",
            recordings("data", Release.COHORT),
            "--out",
            Release.THIRD.copy("parquet", folder));
    assertThat(again.code()).as(again.err()).isZero();
  }

  @Test
  void normsScaleNewRecordingsTheSame() throws IOException {
    Cli.ok(
        "embed",
        recordings("new", Release.NEWCOMERS),
        "--set activity --colours grey --size 16 --stage 1 --weights untrained --norms",
        Release.THIRD.sample("export/z.norms.json"),
        "--out",
        folder.resolve("new.npy"));
    float[][] stored = Tables.npy(Release.THIRD.sample("export/new.npy"));
    float[][] now = Tables.npy(folder.resolve("new.npy"));
    assertThat(now).hasDimensions(4, 64);
    for (int row = 0; row < now.length; row++) {
      assertThat(Tables.error(now[row], stored[row])).isLessThan(1e-4);
    }
  }

  @Test
  void benchmarkFolderOpensAndTakesAnotherRun() throws IOException {
    Path stored = Release.THIRD.sample("benchmark");
    Path out = Release.THIRD.copy("benchmark", folder);
    assertThat(Cli.ok("report", out.resolve("other")).out()).contains("handcrafted-mobility");
    recordings("data", Release.COHORT);
    recordings("other", new SyntheticCohort(8, 10, 1, 0, 3));
    Cli.ok(
        "benchmark",
        Release.THIRD.sample("benchmark.yaml"),
        "--cohorts",
        Writers.text(folder.resolve("cohorts.yaml"), "cohorts: [{data: data}, {data: other}]"),
        "--out",
        out);
    assertColumnsStayInFront(stored, out);
    for (String cohort : List.of("data", "other")) {
      String[] row = {cohort, "handcrafted-mobility", "subject"};
      assertThat(Tables.number(out.resolve("summary.csv"), "auc", row))
          .isEqualTo(Tables.number(stored.resolve("summary.csv"), "auc", row));
    }
  }
}
