package org.topofm.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topofm.core.Listener;
import org.topofm.core.Progress;
import org.topofm.core.Text;
import org.topofm.core.UnfinishedException;
import org.topofm.core.Workers;
import org.topofm.core.cache.MemoryStore;
import org.topofm.input.cohort.SyntheticCohort;
import org.topofm.map.figure.Drawing;
import org.topofm.result.report.OutputFiles;
import org.topofm.support.Cli;
import org.topofm.support.Tables;
import org.topofm.support.Writers;
import org.topofm.table.extract.Workspace;

/** What a study's folder holds when runs fail, follow one another or overlap. */
class StudyFolderTest {
  private static final String CONFIG =
      "protocols: [{name: subject-kfold, folds: 2}]\ncontrols: []\npipelines: [{handcrafted: %s}]";
  private static final SyntheticCohort COHORT = new SyntheticCohort(6, 10, 2, 0, 1);

  @TempDir Path folder;
  private Path out;

  @BeforeEach
  void runOnce() {
    out = folder.resolve("out");
    Writers.cohort(folder.resolve("data"), COHORT);
    assertThat(run("katz").code()).isZero();
  }

  private Cli run(String feature) {
    Path config = Writers.text(folder.resolve("c.yaml"), CONFIG.formatted(feature));
    return Cli.run("run", config, "--data", folder.resolve("data"), "--out", out);
  }

  /** Runs a study of another feature, and does something as one of its stages starts. */
  private void runAndAt(String when, Runnable action) {
    Listener listener =
        new Listener() {
          @Override
          public Progress start(String stage, long total, String unit) {
            if (stage.equals(when)) {
              action.run();
            }
            return steps -> {};
          }
        };
    Studies.run(
        out,
        CONFIG.formatted("hurst"),
        COHORT.cohort(),
        new Workspace(new Workers(1), new MemoryStore(), listener));
  }

  private List<String> files() throws IOException {
    try (Stream<Path> all = Files.walk(out)) {
      return all.filter(Files::isRegularFile).map(file -> file.getFileName().toString()).toList();
    }
  }

  @Test
  void failureAfterTheFitsKeepsItsResultsBesideTheRunBefore() throws IOException {
    Writers.text(out.resolve("summary.csv"), "the user's");
    Writers.text(out.resolve("figures/poster.png"), "the user's");
    List<String> before = new ArrayList<>(files());
    assertThatThrownBy(
            () ->
                runAndAt(
                    "controls",
                    () -> {
                      throw new UnsatisfiedLinkError("dsyevd");
                    }))
        .isInstanceOf(UnfinishedException.class)
        .hasMessageContainingAll(
            "results and predictions are kept", "run-2", "controls.csv", "report.html");
    before.addAll(
        Text.split(
            "predictions.csv choices.csv channel-ranking.csv importance.csv provenance.json"
                + " results.csv repeats.csv comparisons.csv",
            " "));
    assertThat(files()).containsExactlyInAnyOrderElementsOf(before);
    assertThat(out.resolve("results.csv")).content().contains("katz");
    assertThat(out.resolve("run-2/results.csv")).content().contains("hurst");
    assertThat(Tables.json(out.resolve("run-2/provenance.json")).get("missing").toString())
        .contains("report.html")
        .doesNotContain("results.csv");
  }

  @Test
  void finishedRunTakesThePlaceOfTheOneBeforeAndLeavesTheUsersFiles() throws IOException {
    Writers.text(out.resolve("figures/poster.png"), "the user's");
    List<String> before = files();
    assertThat(run("hurst").code()).isZero();
    assertThat(files())
        .containsExactlyInAnyOrderElementsOf(
            before.stream().map(name -> name.replace("katz", "hurst")).toList());
    assertThat(out.resolve("results.csv")).content().contains("hurst");
    assertThat(out.resolve("run-2")).doesNotExist();
  }

  @Test
  void swapThatFailsHalfwayIsUndone() throws IOException {
    assumeTrue(Drawing.possible(), "needs a font");
    Files.move(out.resolve("figures"), folder.resolve("moved"));
    Writers.text(out.resolve("figures"), "a file in the way");
    assertThat(run("hurst").err()).contains("could not be replaced", "run-2");
    assertThat(OutputFiles.missing(out)).isEmpty();
    assertThat(OutputFiles.missing(out.resolve("run-2"))).isEmpty();
    assertThat(out.resolve("report.html")).content().contains("katz");
  }

  @Test
  void failureInTheFitsLeavesTheRunBeforeWhole() throws IOException {
    List<String> before = files();
    assertThatThrownBy(
            () ->
                runAndAt(
                    "fitting",
                    () -> {
                      throw new IllegalStateException("in a fit");
                    }))
        .hasMessage("in a fit");
    assertThat(files()).containsExactlyInAnyOrderElementsOf(before);
    assertThat(Tables.json(out.resolve("provenance.json")).get("missing")).isEmpty();
  }

  @Test
  void figureThatFailsExitsOneAndCanBeDrawnLater() throws IOException {
    assumeTrue(Drawing.possible(), "needs a font");
    out = folder.resolve("other");
    Path figures = out.resolve("figures");
    Writers.text(figures, "a file in the way");
    Cli failed = run("hurst");
    assertThat(failed.code()).isEqualTo(1);
    assertThat(failed.err())
        .contains("figures: cannot write", "missing: report.html.", "'topofm report'");
    Files.delete(figures);
    Cli.ok("report", out);
    assertThat(out.resolve("report.html")).content().contains("hurst");
  }

  /** A folder in a file's place cannot be replaced, as on Windows a file that Excel has open. */
  @Test
  void fileOpenedDuringTheRunCostsNeitherRun() {
    Path opened = out.resolve("batches.csv");
    Runnable open =
        () -> {
          assertThat(opened.toFile().delete()).isTrue();
          Writers.text(opened.resolve("x"), "x");
        };
    assertThatThrownBy(() -> runAndAt("fitting", open))
        .isInstanceOf(UnfinishedException.class)
        .hasMessageContaining("run-2");
    assertThat(out.resolve("results.csv")).content().contains("katz");
    assertThat(out.resolve("run-2/report.html")).content().contains("hurst");
    run("hurst").refused("batches.csv");
  }

  @Test
  void secondRunAtTheSameTimeIsRefused() {
    List<Cli> second = new ArrayList<>();
    runAndAt("fitting", () -> second.add(run("katz")));
    second.get(0).refused("another run is writing");
    assertThat(out.resolve("results.csv")).content().contains("hurst");
  }
}
