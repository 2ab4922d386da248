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
import org.junit.jupiter.params.provider.ValueSource;
import org.topofm.input.cohort.source.ClassFolders;
import org.topofm.support.Cli;
import org.topofm.support.Tables;
import org.topofm.support.Writers;
import org.topofm.table.export.ExportProvenance;

class FirstReleaseTest {
  @TempDir Path folder;

  private Path recordings() {
    return Writers.cohort(folder.resolve("data"), Release.COHORT);
  }

  private void studyComputesNothing(Path data, Object cache) {
    Path out = folder.resolve("out");
    Cli.ok(
        "run",
        Release.FIRST.sample("study.yaml"),
        "--weights untrained --data",
        data,
        "--cache",
        cache,
        "--out",
        out);
    assertThat(Tables.json(out.resolve("provenance.json")).get("computed").toString())
        .isEqualTo("{\"embeddings\":0,\"features\":0}");
    for (String pipeline : List.of("deep-activity", "handcrafted-activity")) {
      assertThat(Tables.number(out.resolve("results.csv"), "auc", pipeline, "subject"))
          .isEqualTo(
              Tables.number(Release.FIRST.sample("study/results.csv"), "auc", pipeline, "subject"));
    }
  }

  @Test
  void cacheStillServesItsStudy() throws IOException {
    studyComputesNothing(recordings(), Release.FIRST.copy("cache", folder));
  }

  @Test
  void parquetFolderStillServesItsStudy() {
    studyComputesNothing(Release.FIRST.sample("parquet"), "none");
  }

  @Test
  void parquetFolderIsStillTheJobsOwn() throws IOException {
    Cli again =
        Cli.submit(
            Release.FIRST.sample("study.yaml"),
            "--weights untrained --data",
            recordings(),
            "--out",
            Release.FIRST.copy("parquet", folder));
    assertThat(again.code()).as(again.err()).isZero();
  }

  @Test
  void studyTablesKeepTheirColumnsInFront() throws IOException {
    studyComputesNothing(Release.FIRST.sample("parquet"), "none");
    List<Path> tables = ClassFolders.files(Release.FIRST.sample("study"), List.of("csv"));
    assertThat(tables).hasSize(9);
    for (Path table : tables) {
      assertThat(Files.readAllLines(folder.resolve("out").resolve(table.getFileName())).get(0))
          .startsWith(Files.readAllLines(table).get(0));
    }
  }

  @Test
  void embeddingExportKeepsItsLayoutAndValues() throws IOException {
    Path stored = Release.FIRST.sample("export");
    Cli.ok(
        "embed",
        recordings().resolve("case_part1/s0001.edf"),
        "--set activity --weights untrained --cache none --out",
        folder.resolve("e.npy"));
    for (String table : List.of("e.rows.csv", "e.columns.csv")) {
      assertThat(Tables.read(folder.resolve(table)))
          .zipSatisfy(
              Tables.read(stored.resolve(table)),
              (now, then) -> assertThat(now).containsAllEntriesOf(then));
    }
    LaterReleasesTest.assertColumnsStayInFront(stored, folder);
    assertThat(
            Tables.error(
                Tables.npy(folder.resolve("e.npy"))[1], Tables.npy(stored.resolve("e.npy"))[1]))
        .isLessThan(1e-4);
    for (String key : List.of("network", "rows", "rowLabels", "columns")) {
      assertThat(Tables.json(folder.resolve("e.provenance.json")).get(key))
          .isEqualTo(Tables.json(stored.resolve("e.provenance.json")).get(key));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "svm",
        "svm-linear",
        "svm-polynomial",
        "knn",
        "tree",
        "forest",
        "boosted-trees",
        "mlp",
        "logistic",
        "naive-bayes"
      })
  void bundlesPredictTheSame(String classifier) {
    Path bundle = Release.FIRST.sample("bundles/" + classifier + ".topofm");
    assertThat(Cli.ok("inspect", bundle).out()).contains("4 case, 4 control", "bundle format 1");
    Path fresh = Writers.cohort(folder.resolve("new"), Release.NEWCOMERS);
    Cli.ok("predict", bundle, fresh, "--out", folder.resolve("p.csv"));
    for (String subject : List.of("s0001", "s0002")) {
      Map<String, String> stored =
          Tables.row(Release.FIRST.sample("bundles/predictions.csv"), classifier, subject);
      assertThat(
              Tables.number(
                  folder.resolve("p.csv"), "probability.case", subject, stored.get("predicted")))
          .isCloseTo(Double.parseDouble(stored.get("probability.case")), within(1e-6));
    }
  }

  @Test
  void embeddingExportHasNoRecipeToOffer() throws IOException {
    Path export = Release.FIRST.copy("export", folder).resolve("e.npy");
    assertThat(ExportProvenance.beside(export)).isEmpty();
    Cli.run("embed --config", export.resolveSibling("e.provenance.json"), "--out", export)
        .refused("an earlier release");
  }
}
