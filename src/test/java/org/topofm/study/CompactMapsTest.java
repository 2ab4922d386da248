package org.topofm.study;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topofm.api.SegmentTable;
import org.topofm.api.Topofm;
import org.topofm.core.math.Floats;
import org.topofm.input.cohort.SyntheticCohort;
import org.topofm.result.report.ReportContent;
import org.topofm.support.Cli;
import org.topofm.support.Tables;
import org.topofm.support.Writers;

/** z-scaled maps, from a study to a bundle, an export and the Java API. */
class CompactMapsTest {
  private static final String CONFIG =
      """
      maps: {scaling: z, colours: grey, size: 16}
      network: {stage: 1}
      protocols: [{name: subject-kfold, folds: 4}]
      pipelines: [{name: deep-a, deep: activity}, {name: handcrafted-a, scaled: activity}]
      controls: [shuffled-labels, identity]
      permutations: 19
      """;
  private static final String FLAGS =
      "--set activity --colours grey --size 16 --interpolation spline --stage 1 --weights"
          + " untrained";

  @TempDir Path folder;

  private Path cohort(int subjects, long seed) {
    return Writers.cohort(
        folder.resolve("data" + seed), new SyntheticCohort(subjects, 10, 3, 0, seed));
  }

  @Test
  void eachFoldEmbedsOnceAndControlsReuseIt() {
    ReportContent report =
        Studies.run(folder, CONFIG, new SyntheticCohort(24, 10, 3, 0, 1).cohort(), 1);
    assertThat(report.statistics().quoted())
        .hasSize(2)
        .allMatch(result -> result.auc().value() > 0.9);
    assertThat(Studies.control(report, "permutations").finding()).contains("p = 0.0500");
    assertThat(Studies.control(report, "shuffled-labels").doubt()).isFalse();
    assertThat(Tables.json(folder.resolve("t1/provenance.json")).at("/computed/embeddings").asInt())
        .isBetween(4 * 48, 4 * 48 + 19);
    assertThat(report.notes().methods()).contains("z-scaled", "16x16 grey", "stage 1");
  }

  @Test
  void bundleScalesNewSubjectsByItsOwnNorms() {
    Path bundle = folder.resolve("m.topofm");
    Cli.ok(
        "train",
        Writers.text(folder.resolve("c.yaml"), CONFIG),
        "--weights untrained --data",
        cohort(16, 1),
        "--out",
        bundle);
    Path fresh = cohort(6, 2);
    Cli.ok("predict", bundle, fresh, "--out", folder.resolve("all.csv"));
    Cli.ok(
        "predict",
        bundle,
        fresh.resolve("case_part1/s0001.edf"),
        "--out",
        folder.resolve("one.csv"));
    assertThat(Tables.read(folder.resolve("all.csv")))
        .hasSize(6)
        .allMatch(row -> row.get("predicted").equals(row.get("label")));
    assertThat(Tables.number(folder.resolve("one.csv"), "probability.case", "s0001"))
        .isEqualTo(Tables.number(folder.resolve("all.csv"), "probability.case", "s0001"));
  }

  @Test
  void shardsGivenNormsPicturesAndTheApiAgreeWithOneExport() throws IOException {
    Path data = cohort(4, 1);
    Cli.ok("embed", data, FLAGS, "--scaling z --out", folder.resolve("all.npy"));
    float[] first = Tables.npy(folder.resolve("all.npy"))[0];
    Path norms = folder.resolve("all.norms.json");
    Cli.ok(
        "embed",
        data,
        FLAGS,
        "--cache none --scaling z --shard 1/2 --out",
        folder.resolve("shard.npy"));
    assertThat(folder.resolve("shard.norms.json")).hasSameBinaryContentAs(norms);
    Path one = data.resolve("case_part1/s0001.edf");
    Cli.ok("embed", one, FLAGS, "--cache none --norms", norms, "--out", folder.resolve("one.npy"));
    Cli.ok(
        "maps",
        data,
        FLAGS.replaceFirst("--stage.*", ""),
        "--scaling z --out",
        folder.resolve("maps"));
    assertThat(folder.resolve("maps/norms.json")).hasSameBinaryContentAs(norms);
    Cli.ok("embed", folder.resolve("maps"), FLAGS, "--out", folder.resolve("pictures.npy"));
    for (String name : List.of("shard", "one", "pictures")) {
      assertThat(Tables.error(Tables.npy(folder.resolve(name + ".npy"))[0], first))
          .as(name)
          .isLessThan(1e-5);
    }
    try (Topofm topofm =
        Topofm.builder()
            .weights("untrained")
            .maps("z", "grey", 16, "spline")
            .stage(1)
            .norms(norms)
            .build()) {
      SegmentTable table = topofm.embed(topofm.read(one), "activity");
      assertThat(table.columns()).hasSize(64).startsWith("activity.stage1-0");
      assertThat(Tables.error(Floats.narrow(table.rows().get(0).values()), first)).isLessThan(1e-5);
    }
    Cli.run(
            "embed",
            one,
            "--set katz --weights untrained --norms",
            norms,
            "--out",
            folder.resolve("x.npy"))
        .refused("lack katz");
    Cli.run("embed", one, "--stage 5 --out", folder.resolve("x.npy")).refused("--stage");
  }

  @Test
  void parquetFolderGivesTheLocalPredictions() {
    Path config = Writers.text(folder.resolve("c.yaml"), CONFIG.replace("permutations: 19", ""));
    Path data = cohort(8, 1);
    assertThat(
            Cli.submit(
                    config, "--weights untrained --data", data, "--out", folder.resolve("parquet"))
                .code())
        .isZero();
    for (Path source : List.of(data, folder.resolve("parquet"))) {
      Cli.ok(
          "run",
          config,
          "--cache none --weights untrained --data",
          source,
          "--out",
          source.resolveSibling(source.getFileName() + "-out"));
    }
    assertThat(folder.resolve("parquet-out/predictions.csv"))
        .hasSameTextualContentAs(folder.resolve("data1-out/predictions.csv"));
  }
}
