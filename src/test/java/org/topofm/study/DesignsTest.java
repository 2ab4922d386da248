package org.topofm.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collection;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.topofm.core.Text;
import org.topofm.input.cohort.SyntheticCohort;
import org.topofm.input.montage.Electrodes;
import org.topofm.model.evaluate.Metric;
import org.topofm.result.report.ReportContent;
import org.topofm.result.report.TerminalSummary;
import org.topofm.result.report.Verdict;
import org.topofm.support.Cli;
import org.topofm.support.Edf;
import org.topofm.support.Tables;
import org.topofm.support.Writers;

/** Studies of cohorts that are not balanced, with one recording a subject, from one site. */
class DesignsTest {
  private static final String PLAIN = "pipelines: [{handcrafted: time}]\ncontrols: []\n";

  @TempDir Path folder;

  private ReportContent run(String yaml, SyntheticCohort cohort) {
    return Studies.run(folder, yaml, cohort.cohort(), 2);
  }

  private Cli command(String command, String yaml, Path data, Object... more) {
    Path config = Writers.text(folder.resolve("c.yaml"), yaml);
    Path out = folder.resolve(command.equals("run") ? "out" : "m.topofm");
    return Cli.ok(
        Stream.concat(Stream.of(command, config, "--data", data, "--out", out), Stream.of(more))
            .toArray());
  }

  private static double lead(ReportContent report, Metric metric) {
    return report.statistics().headline().get(metric).value();
  }

  @Test
  void smallClassesAreFound() {
    SyntheticCohort cohort = new SyntheticCohort(100, 10, 0.9, 0, 1).cases(s -> s < 15);
    assertThat(lead(run(PLAIN + "class-weights: none", cohort), Metric.SENSITIVITY))
        .isLessThan(0.4);
    ReportContent report = run(PLAIN, cohort);
    assertThat(lead(report, Metric.SENSITIVITY)).isGreaterThan(0.7);
    assertThat(lead(report, Metric.SPECIFICITY)).isGreaterThan(0.7);
    assertThat(Verdict.of(report).unseen())
        .contains(
            "balanced accuracy of " + report.statistics().headline().balanced().percent(),
            "sensitivity",
            "specificity");
    assertThat(TerminalSummary.lines(report).get(1))
        .containsSubsequence("balanced accuracy", "sensitivity", "specificity");
    assertThat(Tables.row(folder.resolve("t2/results.csv"), "subject"))
        .containsKeys("balanced_accuracy", "mcc", "mcc_low");
  }

  @Test
  @Tag("long")
  void shortRecordingsCountAsMuchAsLongOnesAndCropEvensThem() {
    SyntheticCohort cohort = new SyntheticCohort(30, 120, 1, 0, 1).casesLasting(10);
    String yaml = "pipelines: [{handcrafted: time}]\ncontrols: [nuisance]\n";
    assertThat(lead(run(PLAIN + "class-weights: none", cohort), Metric.SENSITIVITY))
        .isLessThan(0.4);
    ReportContent report = run(yaml, cohort);
    assertThat(lead(report, Metric.SENSITIVITY)).isGreaterThan(0.7);
    assertThat(Studies.control(report, "nuisance").finding())
        .contains("length (sorts 100% of subjects)");
    ReportContent cropped = run(yaml + "signal: {crop: 0-10}", cohort);
    assertThat(Studies.control(cropped, "nuisance").doubt()).isFalse();
    assertThat(Tables.row(folder.resolve("t2/results.csv"), "segment")).containsEntry("n", "60");
  }

  @Test
  void cropTakesTheSameSamplesAsCuttingTheFile() {
    double[][] whole = new SyntheticCohort(1, 20, 1, 0, 1).signals(0);
    double[][] part =
        Stream.of(whole)
            .map(x -> Arrays.copyOfRange(x, 3 * 128, 13 * 128))
            .toArray(double[][]::new);
    Path file = Edf.of(Electrodes.CLINICAL_19, whole, 128).write(folder.resolve("whole/a.edf"));
    Cli.ok("features", file, "--set katz --out", folder.resolve("a.csv"));
    Cli.ok("features", file, "--set katz --crop 3-13 --out", folder.resolve("a.csv"));
    Cli.ok(
        "features",
        Edf.of(Electrodes.CLINICAL_19, part, 128).write(folder.resolve("part/a.edf")),
        "--set katz --out",
        folder.resolve("b.csv"));
    assertThat(folder.resolve("a.csv")).hasSameTextualContentAs(folder.resolve("b.csv"));
    Cli.run("features", file, "--crop 18-60 --out", folder.resolve("a.csv"))
        .refused("cropped to 18-60 s", "lasts 2 s");
    Cli.run("features", file, "--crop 9-3 --out", folder.resolve("a.csv"))
        .refused("--crop", "0-60");
  }

  @Test
  void peopleInTwoConditionsStayInOneFold() {
    ReportContent report =
        run(
            "pipelines: [{handcrafted: time}]\n"
                + "permutations: 19\n"
                + "protocols: [subject-kfold, leave-one-subject-out]",
            new SyntheticCohort(16, 10, 1, 0, 1).paired());
    assertThat(foldsOf(folder.resolve("t2"), row -> row.get("protocol") + row.get("subject")))
        .hasSize(32)
        .allMatch(own -> own.size() == 1);
    assertThat(report.statistics().headline().n()).isEqualTo(32);
    assertThat(lead(report, Metric.PAIRED_ORDER)).isGreaterThan(0.9);
    assertThat(Verdict.of(report).unseen()).contains("On 16 subjects", "right order");
    assertThat(Studies.control(report, "permutations").finding()).contains("p = 0.0500");
    assertThat(Studies.control(report, "identity").doubt()).isFalse();
  }

  private static Collection<Set<String>> foldsOf(
      Path out, Function<Map<String, String>, String> key) {
    return Tables.read(out.resolve("predictions.csv")).stream()
        .collect(
            Collectors.groupingBy(
                key, Collectors.mapping(row -> row.get("fold"), Collectors.toSet())))
        .values();
  }

  @Test
  void namesInTwoClassFoldersShareTheirFoldUntilFlagsSayMore() throws IOException {
    Path data = folder.resolve("data");
    SyntheticCohort cohort = new SyntheticCohort(16, 10, 2, 0, 1);
    StringBuilder manifest = new StringBuilder("path,subject,label\n");
    for (int s = 0; s < 16; s++) {
      String label = s % 2 == 0 ? "task" : "rest";
      Edf.of(Electrodes.CLINICAL_19, cohort.signals(s), 128)
          .write(data.resolve(label + "/s" + s / 2 + ".edf"));
      manifest.append("data/%s/s%d.edf,p%2$d,%1$s\n".formatted(label, s / 2));
    }
    Path out = folder.resolve("out");
    Function<Map<String, String>, String> name =
        row -> row.get("recording").replaceFirst(".*_", "");
    command("run", PLAIN, data);
    assertThat(foldsOf(out, name)).hasSize(8).allMatch(own -> own.size() == 1);
    assertThat(out.resolve("report.html"))
        .content()
        .contains("numbering that starts again", "--namesakes");
    assertThat(Tables.json(out.resolve("provenance.json")).get("assumptions").toString())
        .contains("16 recordings", "one fold");

    command("run", PLAIN, data, "--namesakes different");
    assertThat(foldsOf(out, name)).anyMatch(own -> own.size() == 2);

    String fewer = PLAIN + "protocols: [{name: subject-kfold, folds: 4}]";
    Map<Path, String> paired =
        Map.of(
            data,
            "--namesakes same",
            data.resolve("."),
            "--subject-pattern (s\\d+)",
            Writers.text(folder.resolve("m.csv"), manifest.toString()),
            "");
    paired.forEach(
        (source, flags) -> {
          assertThat(command("run", fewer, source, flags).out())
              .contains("On 8 subjects", "right order");
          assertThat(foldsOf(out, name)).hasSize(8).allMatch(own -> own.size() == 1);
        });
    command("train", fewer, folder.resolve("m.csv"));
    Cli.ok(
        "predict",
        folder.resolve("m.topofm"),
        folder.resolve("m.csv"),
        "--out",
        folder.resolve("p.csv"));
    assertThat(Tables.read(folder.resolve("p.csv")))
        .hasSize(16)
        .allMatch(row -> row.get("predicted").equals(row.get("label")));
  }

  @Test
  void eachSiteIsScoredAlone() {
    SyntheticCohort cohort =
        new SyntheticCohort(60, 10, 1.2, 0, 1)
            .sites(s -> s / 30, 1.2)
            .cases(s -> s < 24 || s >= 54);
    ReportContent report =
        run(PLAIN + "class-weights: none\nprotocols: [leave-one-batch-out]", cohort);
    Path batches = folder.resolve("t2/batches.csv");
    double mean =
        (Tables.number(batches, "auc", "part1", "30")
                + Tables.number(batches, "auc", "part2", "30"))
            / 2;
    assertThat(lead(report, Metric.AUC)).isCloseTo(mean, within(1e-5)).isGreaterThan(0.8);
    assertThat(Metric.AUC.of(report.statistics().scores().get(0).subjects()))
        .as("pooled")
        .isLessThan(0.65);
  }

  @Test
  void theTestCohortLeads() {
    Path data = Writers.cohort(folder.resolve("data"), new SyntheticCohort(20, 10, 3, 0, 1));
    Path test = Writers.cohort(folder.resolve("test"), new SyntheticCohort(30, 10, 0, 0, 2));
    assertThat(command("run", PLAIN, data, "--test-data", test).out())
        .containsSubsequence(
            "(test-cohort)",
            "On 30 subjects in the test cohort",
            "not shown to be better than chance",
            "Within the training cohort");
  }

  @ParameterizedTest
  @ValueSource(strings = {"balanced", "none"})
  void trainFitsWhatRunScored(String weights) {
    String yaml =
        PLAIN
            + "protocols: [{name: subject-kfold, folds: 4, repeats: 2}]\nclass-weights: "
            + weights;
    Path data =
        Writers.cohort(
            folder.resolve("data"), new SyntheticCohort(30, 10, 0.8, 0, 1).cases(s -> s < 8));
    Path test = Writers.cohort(folder.resolve("test"), new SyntheticCohort(40, 10, 0.8, 0, 2));
    command("run", yaml, data, "--test-data", test);
    double balanced =
        Tables.number(
            folder.resolve("out/results.csv"), "balanced_accuracy", "subject-kfold", "subject");
    assertThat(command("train", yaml, data).out())
        .contains(Text.format("balanced accuracy %.1f%%", 100 * balanced), "sensitivity");
    Cli.ok(
        "predict --segments", folder.resolve("m.topofm"), test, "--out", folder.resolve("p.csv"));
    Stream<Map<String, String>> scored =
        Tables.read(folder.resolve("out/predictions.csv")).stream()
            .filter(row -> row.get("protocol").equals("test-cohort"));
    assertThat(Tables.read(folder.resolve("p.csv")).stream().map(row -> row.get("predicted")))
        .hasSize(80)
        .isEqualTo(scored.map(row -> row.get("predicted")).toList());
  }
}
