package org.topofm.study;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.apache.commons.io.function.IOFunction;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topofm.cli.Main;
import org.topofm.input.cohort.SyntheticCohort;
import org.topofm.spi.ChannelFeature;
import org.topofm.support.Cli;
import org.topofm.support.Tables;
import org.topofm.support.Writers;

class BenchmarkTest {
  private static final String COHORTS =
      """
      cohorts:
        - {name: first, data: a}
        - {name: second one, data: b, crop: 0-10, positive: control, exclude: [O1, O2], repair: true}
      """;

  @TempDir Path folder;

  private Cli run(String cohorts) {
    Path config =
        Writers.text(
            folder.resolve("c.yaml"),
            "protocols: [{name: subject-kfold, folds: 3}]\n"
                + "controls: []\n"
                + "pipelines: [{name: a, handcrafted: activity}, {name: b, handcrafted:"
                + " skewness}]\n"
                + "compare: [[a, b]]");
    return Cli.run(
        "benchmark",
        config,
        "--cohorts",
        Writers.text(folder.resolve("cohorts.yaml"), cohorts),
        "--out",
        folder.resolve("out"));
  }

  @Test
  void eachCohortHasItsFlagsAndOnlyUnfinishedOrChangedOnesRunAgain() throws IOException {
    Writers.cohort(folder.resolve("a"), new SyntheticCohort(12, 10, 3, 0, 1));
    Writers.cohort(folder.resolve("b"), new SyntheticCohort(9, 15, 3, 0, 2));
    Cli first = run(COHORTS);
    assertThat(first.out())
        .as(first.err())
        .contains("a / svm against b: the first has the higher AUC in 2 of 2 cohorts");
    Path summary = folder.resolve("out/summary.csv");
    assertThat(Tables.row(summary, "second one", "a", "segment")).containsEntry("n", "18");
    assertThat(Tables.json(folder.resolve("out/second one/provenance.json")).get("channels"))
        .hasSize(17);
    Path pairs = folder.resolve("out/comparisons.csv");
    double[] own =
        Stream.of("first", "second one")
            .mapToDouble(name -> Tables.number(pairs, "difference", name, "auc"))
            .sorted()
            .toArray();
    assertThat(Tables.number(pairs, "difference", "random effects", "auc"))
        .isBetween(own[0], own[1]);
    assertThat(folder.resolve("out/figures/forest-a-svm-against-b.png")).exists();

    String before = Files.readString(summary) + Files.readString(pairs);
    Files.delete(folder.resolve("out/second one/benchmark.json"));
    assertThat(run(COHORTS).err())
        .contains("first is already done")
        .doesNotContain("second one is already");
    assertThat(Files.readString(summary) + Files.readString(pairs)).isEqualTo(before);
    assertThat(run(COHORTS.replace("data: a", "data: b")).err())
        .contains("second one is already done", "share recordings")
        .doesNotContain("first is already");
  }

  @Test
  @Tag("long")
  void studiesRunAgainAfterAnotherRunAPluginsVersionOrAnUpgrade() throws Exception {
    Writers.cohort(folder.resolve("a"), new SyntheticCohort(6, 10, 3, 0, 1));
    Path config =
        Writers.text(
            folder.resolve("c.yaml"),
            "protocols: [{name: subject-kfold, folds: 2}]\n"
                + "controls: []\n"
                + "pipelines: [{handcrafted: versioned}]");
    Path plugin = folder.resolve("plugin");
    Writers.text(
        plugin.resolve("META-INF/services/" + ChannelFeature.class.getName()),
        Versioned.class.getName());
    Path classes = folder.resolve("classes");
    FileUtils.copyDirectory(
        new File(Main.class.getProtectionDomain().getCodeSource().getLocation().toURI()),
        classes.toFile());
    Path cohorts = Writers.text(folder.resolve("cohorts.yaml"), "cohorts: [{data: a}]");
    IOFunction<Integer, Boolean> reused =
        version -> {
          ProcessBuilder run =
              Cli.process(
                  "-Dversion=" + version,
                  Main.class,
                  "benchmark",
                  config,
                  "--cohorts",
                  cohorts,
                  "--out",
                  folder.resolve("out"));
          String said =
              new String(
                  Cli.withClassPath(
                          run,
                          all -> classes + File.pathSeparator + plugin + File.pathSeparator + all)
                      .start()
                      .getInputStream()
                      .readAllBytes(),
                  UTF_8);
          assertThat(said).contains("Report:");
          return said.contains("already done");
        };
    assertThat(List.of(reused.apply(1), reused.apply(1), reused.apply(2)))
        .containsExactly(false, true, false);
    Writers.text(classes.resolve("org/topofm/new.txt"), "an upgrade");
    assertThat(reused.apply(2)).isFalse();
    Cli.ok(
        "run",
        Writers.text(
            folder.resolve("d.yaml"), Files.readString(config).replace("versioned", "katz")),
        "--data",
        folder.resolve("a"),
        "--out",
        folder.resolve("out/a"));
    assertThat(folder.resolve("out/a/benchmark.json")).doesNotExist();
  }

  /** A plug-in whose version a property gives. */
  public static final class Versioned implements ChannelFeature {
    @Override
    public String name() {
      return "versioned";
    }

    @Override
    public int version() {
      return Integer.getInteger("version");
    }

    @Override
    public double compute(double[] x, double rate) {
      return x[version()];
    }
  }

  @Test
  void mistakesAreRefusedBeforeAnyWork() {
    Writers.cohort(folder.resolve("a"), new SyntheticCohort(6, 10, 3, 0, 1));
    String start = "cohorts:\n- {data: a}\n";
    run(start + "- {data: gone, source: a library}").refused("line 3", "get it from a library");
    run(start + "- {data: a}").refused("'a' is taken");
    run(start + "- {name: ../up, data: a}").refused("cannot be a folder's");
    run(start + "- {name: b, data: a, crpo: 0-5}").refused("crop");
    run(start + "- {name: b, data: a, rate: fast}").refused("line 3", "--rate");
    run(start + "- {name: b, data: a, positive: nobody}").refused("nobody");
    assertThat(folder.resolve("out")).doesNotExist();
  }
}
