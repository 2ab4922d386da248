package org.topofm.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topofm.core.math.Seeds;
import org.topofm.input.cohort.Cohort;
import org.topofm.input.cohort.Level;
import org.topofm.input.cohort.RecordingId;
import org.topofm.model.evaluate.Comparison;
import org.topofm.result.report.ReportContent;
import org.topofm.support.Cli;
import org.topofm.support.Edf;
import org.topofm.support.Planted;
import org.topofm.support.Tables;
import org.topofm.support.Writers;

/** Studies of trials on which a result is easily false. */
class TrialDesignsTest {
  private static final List<String> CHANNELS = List.of("F7", "F8", "C3", "Cz", "C4", "Pz");
  private static final String CSP =
      "controls: []\npipelines: [{name: csp, csp: 2, classifiers: [lda]}]\n";

  @TempDir Path folder;
  private final StringBuilder manifest = new StringBuilder("path,subject,age\n");
  private final StringBuilder events = new StringBuilder("recording,onset,duration,label\n");

  /** Writes a run of noise, with a person's own gains. Each letter of {@code labels} is a trial. */
  private void run(int person, int run, String labels) {
    Random noise = Seeds.random(Seeds.of(person, run));
    String name = "s" + person + "_run" + run;
    double[][] signal =
        Seeds.random(person)
            .doubles(CHANNELS.size(), 5, 15)
            .mapToObj(
                gain ->
                    DoubleStream.generate(() -> gain * noise.nextGaussian())
                        .limit(256L * labels.length())
                        .toArray())
            .toArray(double[][]::new);
    Edf.of(CHANNELS, signal, 128).write(folder.resolve(name + ".edf"));
    manifest.append(name + ".edf,s" + person + "," + (25 + 40 * (person % 2) + person) + "\n");
    int[] order = Seeds.permutation(labels.length(), noise.nextLong());
    IntStream.range(0, order.length)
        .forEach(t -> events.append(name + "," + 2 * t + ",2," + labels.charAt(order[t]) + "\n"));
  }

  private Object[] data() {
    return new Object[] {
      Writers.text(folder.resolve("m.csv"), manifest.toString()),
      "--window 0:2 --events",
      Writers.text(folder.resolve("e.csv"), events.toString())
    };
  }

  private Cli study(String yaml, String... flags) {
    return Cli.run(
        Stream.of(
                new Object[] {
                  "run", Writers.text(folder.resolve("c.yaml"), yaml), "--out", out(""), "--data"
                },
                data(),
                flags)
            .flatMap(Stream::of)
            .toArray());
  }

  private Path out(String file) {
    return folder.resolve("out").resolve(file);
  }

  private double result(String metric, String pipeline) {
    return Tables.number(out("results.csv"), metric, pipeline, "trial");
  }

  @Test
  void oneSubjectsGapHasNoInterval() {
    IntStream.range(0, 3).forEach(run -> run(0, run, "ab".repeat(6)));
    study(
        "controls: []\n"
            + "protocols: [leave-one-run-out]\n"
            + "compare: [[a, b]]\n"
            + "pipelines: [{name: a, csp: 2}, {name: b, handcrafted: skewness}]");
    assertThat(Tables.row(out("comparisons.csv"), "auc"))
        .containsEntry("low", "")
        .containsEntry("p", "")
        .containsEntry("smallest_gap", "")
        .containsEntry("verdict", Comparison.NO_DIFFERENCE);
  }

  @Test
  void subjectsOfOneClassDoNotLiftNoise() {
    IntStream.range(0, 12).forEach(p -> run(p, 0, List.of("aa", "bb", "ab").get(p % 3).repeat(12)));
    assertThat(study(CSP + "protocols: [within-subject]").out())
        .contains("without the 8 whose trials have one class");
    assertThat(result("balanced_accuracy", "csp")).isBetween(0.35, 0.65);
    assertThat(Tables.row(out("subject-scores.csv"), "s0"))
        .containsEntry("balanced_accuracy", "")
        .doesNotContainEntry("accuracy", "");
  }

  @Test
  void aThirdClassInFewSubjectsKeepsSensitivityTheMeanRecallAndCountsOwnModels() {
    IntStream.range(0, 16).forEach(i -> run(i / 2, i % 2, (i < 4 ? "abc" : "ab").repeat(5)));
    assertThat(study(CSP + "protocols: [{name: subject-kfold, folds: 4}, leave-one-run-out]").out())
        .contains("over the 2 who have one");
    assertThat(result("sensitivity", "csp")).isEqualTo(result("balanced_accuracy", "csp"));
  }

  @Test
  void alignmentWarnsOfUnequalShares() {
    IntStream.range(0, 4).forEach(p -> run(p, 0, (p % 2 == 0 ? "aaaab" : "abbbb").repeat(2)));
    assertThat(study(CSP + "signal: {align: subject}").err())
        .containsPattern("warning: Alignment assumes.*s0, s1, s2, s3");
  }

  @Test
  void ageIsNamedWhereEachSubjectsTrialsHaveOneClass() {
    IntStream.range(0, 16).forEach(p -> run(p, 0, (p % 2 == 0 ? "a" : "b").repeat(4)));
    study("controls: [confounds]\npipelines: [{handcrafted: activity, classifiers: [lda]}]");
    assertThat(Tables.row(out("controls.csv"), "confounds").get("finding"))
        .contains("'age' predicts the label");
  }

  @Test
  void anExportScoresAsItsValuesAndIsRefusedAtOtherEvents() {
    IntStream.range(0, 4).forEach(p -> run(p, 0, "123".repeat(4)));
    String names = "--events 1=left,2=right,3=foot";
    Cli.ok(
        Stream.of(
                new Object[] {"features"},
                data(),
                new Object[] {names, "--set activity --out", folder.resolve("f.csv")})
            .flatMap(Stream::of)
            .toArray());
    Cli.ok(
        Stream.of(
                new Object[] {"embed"},
                data(),
                new Object[] {
                  names,
                  "--set activity --size 8 --stage 1 --weights untrained --per trial --out",
                  folder.resolve("e.npy")
                })
            .flatMap(Stream::of)
            .toArray());
    String yaml =
        "controls: []\n"
            + "maps: {size: 8}\n"
            + "stage: 1\n"
            + "pipelines: [{imported: f.csv}, {handcrafted: activity}, {imported: e.npy}, {deep:"
            + " activity}]";
    study(yaml, names, "--weights untrained");
    assertThat(result("auc", "imported-f")).isEqualTo(result("auc", "handcrafted-activity"));
    assertThat(result("auc", "imported-e")).isEqualTo(result("auc", "deep-activity"));
    study(yaml, names, "--weights untrained --classes left,right")
        .refused("f.csv", " at ", "events");
  }

  @Test
  void aFileForEachTrialIsScoredByTrialAndNeverImportedByClass() {
    Cohort cohort = new Planted(Planted.Kind.FILE_FOR_EACH_TRIAL).cohort();
    ReportContent report = Studies.run(folder, CSP, cohort, 2);
    assertThat(report.statistics().headline().level()).isEqualTo(Level.TRIAL);
    assertThat(report.statistics().headline().n()).isEqualTo(cohort.entries().size());
    Path means =
        Writers.text(
            folder.resolve("means.csv"),
            "subject,label,f\ns0,a,0.5\ns0,b,1.5\ns1,a,0.7\ns1,b,0.2\n");
    assertThatThrownBy(
            () -> Studies.run(folder, "pipelines: [{imported: '" + means + "'}]", cohort, 2))
        .hasMessageContaining("by its own label");
  }

  @Test
  void eventsOfOneClassLeaveTheClassesToTheSubjects() {
    IntStream.range(0, 9).forEach(p -> run(p, 0, "xxxy"));
    Path people =
        Writers.text(
            folder.resolve("people.csv"),
            "subject,group\n"
                + IntStream.range(0, 9)
                    .mapToObj(p -> "s" + p + "," + "ACF".charAt(p % 3) + "\n")
                    .collect(Collectors.joining()));
    Object[] reading =
        Stream.of(
                data(),
                new Object[] {"--events x --labels", people, "--classes A=ill,F=ill,C=well"})
            .flatMap(Stream::of)
            .toArray();
    Path config =
        Writers.text(
            folder.resolve("c.yaml"), CSP + "protocols: [{name: subject-kfold, folds: 3}]");
    Path model = folder.resolve("m.topofm");
    BiFunction<String, Path, Cli> command =
        (name, target) ->
            Cli.ok(
                Stream.of(new Object[] {name, config, "--out", target, "--data"}, reading)
                    .flatMap(Stream::of)
                    .toArray());
    assertThat(command.apply("run", out("")).err())
        .contains("Subjects are scored", "18 ill (0 dropped), 9 well");
    assertThat(Tables.row(out("results.csv"), "subject")).containsEntry("n", "9");
    assertThat(Tables.read(out("predictions.csv"))).hasSize(27);
    assertThat(command.apply("train", model).out()).contains("each subject", "x in the window 0:2");
    Cli.ok(
        "predict",
        model,
        folder.resolve("m.csv"),
        "--events",
        folder.resolve("e.csv"),
        "--out",
        folder.resolve("p.csv"));
    assertThat(Tables.read(folder.resolve("p.csv")))
        .hasSize(9)
        .allMatch(
            row ->
                row.get("segments").equals("3") && row.get("label").equals(RecordingId.UNLABELLED));
  }
}
