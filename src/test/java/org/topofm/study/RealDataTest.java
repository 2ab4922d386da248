package org.topofm.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topofm.input.cohort.source.ClassFolders;
import org.topofm.support.Cli;
import org.topofm.support.Shared;
import org.topofm.support.Tables;
import org.topofm.support.Writers;

/** The public cohort against reference results from NumPy and scikit-learn. */
class RealDataTest {
  @TempDir Path folder;

  private Path results(String yaml) {
    Cli.ok(
        "run",
        Writers.text(folder.resolve("c.yaml"), "controls: []\n" + yaml),
        "--data",
        Shared.cohort(),
        "--out",
        folder);
    return folder.resolve("results.csv");
  }

  @Test
  void theTimeSetLandsOnTheReference() {
    landsOn("time", 0.904, 0.884);
  }

  @Test
  @Tag("long")
  void theSlowerSetsLandOnTheReference() {
    landsOn("covariance", 0.996, 0.917);
    landsOn("nonlinear", 0.956, 0.871);
  }

  private void landsOn(String set, double ofSegments, double aucOfSubjects) {
    Path results =
        results(
            "protocols: [subject-kfold, segment-kfold]\npipelines: [{handcrafted: " + set + "}]");
    assertThat(Tables.number(results, "accuracy", "segment-kfold", "segment", "3322"))
        .isCloseTo(ofSegments, within(0.02));
    assertThat(Tables.number(results, "auc", "subject-kfold", "subject", "121"))
        .isCloseTo(aucOfSubjects, within(0.04));
  }

  @Test
  @Tag("long")
  void selectionOnAllDataFlatters() {
    Path results =
        results(
            "signal: {band: none, segment: whole}\n"
                + "protocols: [subject-kfold, {name: subject-kfold, select-on: all-data}]\n"
                + "pipelines: [{handcrafted: morphological, select: {method: lasso, top: 47},"
                + " classifiers: {type: svm, cost: 10, gamma: 0.01}}]");
    assertThat(Tables.number(results, "accuracy", "subject-kfold", "subject"))
        .isBetween(0.70, 0.83);
    assertThat(Tables.number(results, "accuracy", "leaky-kfold-by-subject", "subject"))
        .isGreaterThan(0.85);
  }

  @Test
  @Tag("long")
  void entropyDifferenceRanksAsTheReference() {
    Path results =
        results(
            "signal: {band: none, segment: 16}\n"
                + "protocols: [{name: segment-kfold, select-on: all-data}]\n"
                + "classifiers: [knn]\n"
                + "pipelines: [{handcrafted: slbp, channels: {rank: entropy-difference, top: 3}}]");
    assertThat(
            Tables.read(folder.resolve("channel-ranking.csv")).stream()
                .limit(4)
                .map(row -> row.get("channel")))
        .containsExactlyInAnyOrder("P7", "T7", "Pz", "Fz");
    assertThat(Tables.number(results, "accuracy", "segment")).isGreaterThan(0.97);
  }

  @Test
  @Tag("long")
  void recommendedModelCarriesOverToTheOtherPart() throws IOException {
    for (String part : List.of("part1", "part2")) {
      Writers.text(
          folder.resolve(part + ".csv"),
          "path,label\n"
              + ClassFolders.files(Shared.cohort().toAbsolutePath(), List.of("mat")).stream()
                  .filter(file -> file.getParent().toString().endsWith(part))
                  .map(
                      file ->
                          file
                              + ","
                              + file.getParent().getFileName().toString().split("_")[0]
                              + "\n")
                  .collect(Collectors.joining()));
    }
    Cli.ok(
        "train recommended --data",
        folder.resolve("part1.csv"),
        "--out",
        folder.resolve("m.topofm"));
    Cli.ok(
        "predict",
        folder.resolve("m.topofm"),
        folder.resolve("part2.csv"),
        "--out",
        folder.resolve("p.csv"));
    String truth = Files.readString(folder.resolve("part2.csv"));
    List<Map<String, String>> rows = Tables.read(folder.resolve("p.csv"));
    assertThat(rows).hasSize(61);
    assertThat(
            rows.stream()
                    .filter(
                        row -> truth.contains(row.get("subject") + ".mat," + row.get("predicted")))
                    .count()
                / 61.0)
        .isGreaterThanOrEqualTo(0.66);
  }
}
