package org.topofm.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.topofm.core.Text;
import org.topofm.input.cohort.Cohort;
import org.topofm.input.cohort.SyntheticCohort;
import org.topofm.input.cohort.source.ClassFolders;
import org.topofm.result.analysis.ControlFinding;
import org.topofm.result.analysis.Differences;
import org.topofm.result.report.ReportContent;
import org.topofm.support.Cli;
import org.topofm.support.SmoothCohort;
import org.topofm.support.Tables;
import org.topofm.support.Writers;

/** Studies and models that take covariates out of their columns, or take them as columns. */
class AdjustedStudyTest {
  private static final List<String> FOUR = List.of("F3", "F4", "O1", "O2");
  private static final String FOLDS = "protocols: [{name: subject-kfold, folds: 5}]\n";

  @TempDir Path folder;

  /**
   * Three in five are patients, who are older by {@code gap} deviations. Age and illness add to the
   * rhythm.
   */
  private static Cohort aged(long seed, int subjects, double gap, double ofAge, double ofIllness) {
    SmoothCohort cohort = new SmoothCohort(seed, FOUR);
    Random random = new Random(seed);
    for (int s = 0; s < subjects; s++) {
      int ill = s % 5 < 3 ? 1 : 0;
      double years = random.nextGaussian() + gap * ill;
      cohort.add(
          s,
          ill == 1 ? "patient" : "control",
          "",
          cohort.signals(
              s, s % 4 == 0 ? 15 : 5, 0.6 * Math.exp(ofAge * years + ofIllness * ill), 10),
          Map.of("age", String.valueOf(50 + 8 * years)));
    }
    return cohort.cohort();
  }

  private ReportContent run(String yaml, Cohort cohort) {
    return Studies.run(folder, FOLDS + yaml, cohort, 2);
  }

  private static double auc(ReportContent report, int pipeline) {
    return report.statistics().quoted().get(pipeline).auc().value();
  }

  @ParameterizedTest
  @CsvSource({"1.5, 0.4, 0, 0.25, 0.66", "0.5, 0, 0.7, 0.85, 1", "4, 0, 0, 0.25, 0.66"})
  void adjustingRemovesAgeKeepsIllnessAndMakesNothingOfNoise(
      double gap, double ofAge, double ofIllness, double least, double most) {
    ReportContent report =
        run(
            "controls: []\npipelines: [{handcrafted: log-power, adjust: [age]}]",
            aged(1, 120, gap, ofAge, ofIllness));
    assertThat(auc(report, 0)).isBetween(least, most);
    Differences maps = report.views().differences();
    assertThat(maps.features().stream().anyMatch(each -> !maps.marked(each).isEmpty()))
        .isEqualTo(ofIllness > 0);
  }

  @Test
  void confoundsGivesTheLineThatAnswersIt() {
    Cohort cohort = aged(2, 80, 1.5, 0.4, 0);
    String rest =
        "controls: [confounds]\n"
            + "pipelines: [{handcrafted: log-power}, {covariates: [age]}]\n"
            + "compare: [[handcrafted-log-power, covariates-age]]\n";
    ReportContent plain = run(rest, cohort);
    ControlFinding doubt = Studies.control(plain, "confounds");
    assertThat(plain.views().differences().marked(plain.views().differences().features().get(0)))
        .isNotEmpty();
    assertThat(doubt.lead().remedy()).contains("'adjust: [age]'");
    assertThat(doubt.finding()).containsPattern("becomes 0\\.\\d+ \\(0\\.\\d\\d-0\\.\\d\\d\\)");
    assertThat(plain.statistics().aucPairs()).hasSize(1);
    assertThat(auc(plain, 1)).isGreaterThan(0.75);

    ReportContent answered = run("adjust: [age]\n" + rest, cohort);
    assertThat(answered.statistics().headline().auc()).isEqualTo(doubt.results().get(0).auc());
    assertThat(doubt.lead().fall())
        .isGreaterThan(0.15)
        .isCloseTo(auc(plain, 0) - auc(answered, 0), within(1e-9));
    assertThat(auc(answered, 1))
        .as("the baseline keeps its columns")
        .isCloseTo(auc(plain, 1), within(0.01));
    assertThat(Studies.control(answered, "confounds").status())
        .isEqualTo(ControlFinding.Status.CLEAR);
    assertThat(answered.notes().methods()).contains("adjusted for age (a quantity)");
  }

  @Test
  void covariateThatGivesTheClassCannotBeAdjustedFor() {
    ControlFinding doubt =
        Studies.control(
            run(
                "controls: [confounds]\npipelines: [{handcrafted: activity}]",
                aged(3, 30, 6, 0, 0)),
            "confounds");
    assertThat(doubt.lead().summary()).contains("'age'", "no adjustment can help");
    assertThat(doubt.text()).doesNotContain("adjust: [");
  }

  @Test
  void louderScannerIsTakenOutOfMapsAndValuesAlike() {
    IntUnaryOperator site = s -> (s + (s % 10 < 2 ? 1 : 0)) % 2;
    Cohort cohort = new SyntheticCohort(60, 5, 0, 0, 1).sites(site, 3).cohort();
    ReportContent report =
        run(
            "controls: []\n"
                + "maps: {scaling: z, colours: grey, size: 8}\n"
                + "stage: 1\n"
                + "classifiers: [lda]\nfeatures: {power-bands: 8-13}\n"
                + "pipelines: [{handcrafted: log-power}, {deep: log-power}, {handcrafted:"
                + " log-power, adjust: site}, {deep: log-power, adjust: site}]",
            cohort);
    List<Double> aucs = IntStream.range(0, 4).mapToObj(pipeline -> auc(report, pipeline)).toList();
    assertThat(aucs.subList(0, 2)).allMatch(auc -> auc > 0.65);
    assertThat(aucs.subList(2, 4)).allMatch(auc -> auc < 0.6);
  }

  @Test
  void bundleKeepsTheFitAndPredictAsksForTheColumns() {
    Path data = Writers.cohort(folder.resolve("data"), new SyntheticCohort(12, 5, 2, 0, 1));
    List<Path> files = ClassFolders.files(data, List.of("edf"));
    BiFunction<String, IntFunction<String>, Path> table =
        (name, cells) ->
            Writers.text(
                folder.resolve(name),
                IntStream.range(0, 12)
                    .mapToObj(s -> Text.stem(files.get(s)) + "," + cells.apply(s) + "\n")
                    .collect(Collectors.joining("", "subject,Age,scanner\n", "")));
    Path config =
        Writers.text(
            folder.resolve("c.yaml"),
            "protocols: [{name: subject-kfold, folds: 3}]\n"
                + "pipelines: [{handcrafted: activity, covariates: scanner, adjust: [age]}]");
    Path model = folder.resolve("m.topofm");
    Path known = table.apply("known.csv", s -> 30 + s * 5 % 12 + ",m" + s % 2);
    Cli.run(
            "train",
            config,
            "--data",
            data,
            "--labels",
            table.apply("gap.csv", s -> (s == 2 ? "" : 30 + s) + ",m" + s % 2),
            "--out",
            model)
        .refused(Text.stem(files.get(2)), "'age' is missing", "--skip-bad");
    Cli.ok("train", config, "--data", data, "--labels", known, "--out", model);
    assertThat(Cli.ok("inspect", model).out())
        .contains("age (a quantity)", "scanner (a category of 2 levels)");

    Path unlabelled = files.get(0).getParent();
    Path out = folder.resolve("p.csv");
    Cli.run("predict", model, unlabelled, "--out", out).refused("no covariate 'scanner'");
    Function<Path, Map<String, String>> predicted =
        labels -> {
          Cli.ok("predict", model, unlabelled, "--labels", labels, "--out", out);
          return Tables.read(out).get(0);
        };
    Map<String, String> usual = predicted.apply(known);
    assertThat(
            predicted
                .apply(table.apply("older.csv", s -> 90 + s + ",m" + s % 2))
                .get("probability.case"))
        .isNotEqualTo(usual.get("probability.case"));
    assertThat(usual.get("warning")).doesNotContain("scanner");
    assertThat(predicted.apply(table.apply("new.csv", s -> 30 + s + ",other")).get("warning"))
        .contains("a level of 'scanner'");
  }

  @Test
  void parquetFolderKeepsOnlyTheCovariatesThatItsJobNames() {
    Path data = Writers.cohort(folder.resolve("data"), new SyntheticCohort(12, 5, 2, 0, 1));
    Path labels =
        Writers.text(
            folder.resolve("l.csv"),
            IntStream.range(0, 12)
                .mapToObj(s -> Text.format("s%04d,%d,%d\n", s + 1, 20 + s * s, 1951 + s))
                .collect(Collectors.joining("", "subject,age,born\n", "")));
    Function<String, Path> config =
        name ->
            Writers.text(
                folder.resolve(name + ".yaml"),
                "controls: []\n"
                    + "protocols: [{name: subject-kfold, folds: 3}]\n"
                    + "pipelines: [{handcrafted: activity, adjust: "
                    + name
                    + "}]");
    Path tables = folder.resolve("tables");
    assertThat(
            Cli.submit(config.apply("age"), "--data", data, "--labels", labels, "--out", tables)
                .code())
        .isZero();
    Cli.ok("run", config.apply("age"), "--data", tables, "--out", folder.resolve("spark"));
    Cli.ok(
        "run",
        config.apply("age"),
        "--data",
        data,
        "--labels",
        labels,
        "--out",
        folder.resolve("local"));
    assertThat(folder.resolve("spark/predictions.csv"))
        .hasSameTextualContentAs(folder.resolve("local/predictions.csv"));
    assertThat(
            Cli.run("run", config.apply("born"), "--data", tables, "--out", folder.resolve("no"))
                .err())
        .contains("'born'", "submit the job again");
  }

  @Test
  @Tag("long")
  void ageAloneRarelyPassesForAnEffectOnceItIsAdjustedFor() {
    int above = 0;
    int ringed = 0;
    for (int seed = 0; seed < 100; seed++) {
      ReportContent report =
          run(
              "controls: []\npipelines: [{handcrafted: log-power, adjust: [age]}]",
              aged(seed, 30 + seed % 40, 0.5 + seed % 3 * 0.5, 0.4, 0));
      Differences maps = report.views().differences();
      above += report.statistics().headline().auc().low() > 0.5 ? 1 : 0;
      ringed += maps.features().stream().anyMatch(each -> !maps.marked(each).isEmpty()) ? 1 : 0;
    }
    assertThat(above).isLessThanOrEqualTo(5);
    assertThat(ringed).isLessThanOrEqualTo(9);
  }
}
