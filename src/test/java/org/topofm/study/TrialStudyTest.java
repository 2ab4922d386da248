package org.topofm.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topofm.api.EegData;
import org.topofm.api.Reading;
import org.topofm.api.Topofm;
import org.topofm.api.TrialPrediction;
import org.topofm.core.Groups;
import org.topofm.input.cohort.SyntheticCohort;
import org.topofm.result.analysis.ControlFinding;
import org.topofm.result.report.ReportContent;
import org.topofm.study.config.ConfigReader;
import org.topofm.support.Cli;
import org.topofm.support.Read;
import org.topofm.support.Shared;
import org.topofm.support.Tables;
import org.topofm.support.TrialCohort;
import org.topofm.support.Writers;

class TrialStudyTest {
  private static final String CSP =
      """
      signal: {band: 8-30, align: subject}
      pipelines: [{csp: 1, classifiers: [lda]}]
      protocols: [{name: subject-kfold, folds: 4}]
      """;
  private static final String EVENTS = "--events 1=a,2=b --window 0:2";

  @TempDir Path folder;

  private Path config(String text) {
    return Writers.text(folder.resolve("c.yaml"), text);
  }

  private static ControlFinding.Status status(ReportContent report, String control) {
    return Studies.control(report, control).status();
  }

  @Test
  void imageryFindsAPlantedEffectAndTheGazeAndItsHeadlineIsTheMeanOverSubjects() {
    Path out = folder.resolve("out");
    Cli run =
        Cli.ok(
            "run imagery --weights untrained --data",
            new TrialCohort(8, 0.8, 30, false, 1).write(folder.resolve("data")),
            EVENTS,
            "--out",
            out);
    assertThat(run.out())
        .contains(
            "mean over subjects",
            "none of its labels",
            "own model",
            "Eye movements alone give the label");
    assertThat(Tables.row(out.resolve("controls.csv"), "eyes").get("finding"))
        .contains("unfiltered F7 - F8) give the label", "cannot carry");
    assertThat(Tables.read(out.resolve("results.csv")))
        .noneMatch(row -> row.get("level").equals("subject"));
    for (String pipeline : List.of("csp", "deep-bands", "handcrafted-bands")) {
      for (String protocol : List.of("subject-kfold", "leave-one-run-out")) {
        Map<String, List<Map<String, String>>> bySubject =
            Groups.sorted(
                Tables.read(out.resolve("predictions.csv")).stream()
                    .filter(row -> row.containsValue(pipeline) && row.containsValue(protocol))
                    .toList(),
                row -> row.get("subject"));
        double mean =
            bySubject.values().stream()
                .mapToDouble(
                    own ->
                        own.stream()
                            .mapToDouble(
                                row -> row.get("label").equals(row.get("predicted")) ? 1 : 0)
                            .average()
                            .orElseThrow())
                .average()
                .orElseThrow();
        assertThat(
                Tables.number(out.resolve("results.csv"), "accuracy", pipeline, protocol, "trial"))
            .isCloseTo(mean, within(1e-4))
            .isGreaterThan(0.6);
      }
    }
    assertThat(Tables.read(out.resolve("subject-scores.csv"))).hasSize(3 * 2 * 8);
    assertThat(Tables.row(out.resolve("controls.csv"), "order")).containsEntry("status", "clear");
    assertThat(
            Tables.read(out.resolve("importance.csv")).stream()
                .filter(row -> row.containsValue("csp") && row.containsValue("electrode"))
                .limit(2)
                .map(row -> row.get("name")))
        .containsExactlyInAnyOrder("C3", "C4");
    assertThat(
            Tables.read(out.resolve("differences.csv")).stream()
                .filter(row -> Double.parseDouble(row.get("p_corrected")) <= 0.05)
                .map(row -> row.get("electrode")))
        .contains("C3", "C4");
    Cli.ok("report", out);
    Cli.ok("compare", out, out);
  }

  @Test
  void blocksOverADriftAreCaughtByOrderThoughSubjectsStartWithEitherClass() {
    ReportContent report =
        Studies.run(
            folder,
            CSP + "controls: [order, eyes, confounds]",
            new TrialCohort(8, 0, 0, true, 2).cohort(),
            2);
    assertThat(status(report, "order")).isEqualTo(ControlFinding.Status.DOUBT);
    assertThat(status(report, "eyes")).isEqualTo(ControlFinding.Status.CLEAR);
  }

  @Test
  void onlyTheLeakyProtocolSplitsATrial() {
    String protocols =
        "[{name: segment-kfold, folds: 3}, within-subject, segment-holdout, leave-one-run-out,"
            + " {name: leaky-trial-split, folds: 3}]";
    Studies.run(
        folder,
        "signal: {segment: 0.5}\n"
            + "pipelines: [{handcrafted: activity, classifiers: [lda]}]\n"
            + "controls: []\n"
            + "protocols: "
            + protocols,
        new TrialCohort(3, 0, 0, false, 3).cohort(),
        2);
    Groups.sorted(Tables.read(folder.resolve("t2/predictions.csv")), row -> row.get("protocol"))
        .forEach(
            (protocol, rows) ->
                assertThat(
                        Groups.inOrder(
                                rows,
                                row ->
                                    List.of(
                                        row.get("recording"), row.get("trial"), row.get("fold")))
                            .values()
                            .stream()
                            .allMatch(together -> together.size() == 4))
                    .as(protocol)
                    .isEqualTo(!protocol.startsWith("leaky")));
  }

  @Test
  void oneSubjectIsScoredByItsOwnRunsWithoutAnInterval() {
    ReportContent report =
        Studies.run(
            folder,
            CSP.replace("{name: subject-kfold, folds: 4}", "leave-one-run-out"),
            new TrialCohort(1, 0.9, 0, false, 4).cohort(),
            1);
    assertThat(report.statistics().headline().auc().value()).isGreaterThan(0.8);
    assertThat(report.statistics().headline().auc().low()).isNaN();
  }

  @Test
  void alignmentIsRefusedWhereEachSubjectHasOneClass() {
    Cli.run(
            "run",
            config(CSP),
            "--data",
            Writers.cohort(folder.resolve("data"), new SyntheticCohort(8, 10, 1, 0, 1)),
            "--out",
            folder.resolve("out"))
        .refused("each subject has one class");
  }

  @Test
  void bundlePredictsEachTrialWithTheEventsThatItKnows() {
    Path model = folder.resolve("m.topofm");
    Cli.ok(
        "train",
        config(CSP),
        "--data",
        new TrialCohort(8, 0.8, 0, false, 5).write(folder.resolve("data")),
        EVENTS,
        "--out",
        model);
    TrialCohort fresh = new TrialCohort(2, 0.8, 0, false, 6);
    Path data = fresh.write(folder.resolve("fresh"));
    Cli.ok("predict", model, data, "--out", folder.resolve("p.csv"));
    List<Map<String, String>> rows = Tables.read(folder.resolve("p.csv"));
    assertThat(rows).hasSize((int) fresh.cohort().trials().count());
    assertThat(rows.get(1)).containsEntry("onset", "4").containsEntry("recording", "s0-0");
    assertThat(rows.stream().filter(row -> row.get("predicted").equals(row.get("label"))).count())
        .isGreaterThan(rows.size() * 3L / 4);
    try (Topofm topofm = Topofm.builder().cache(folder.resolve("cache")).build()) {
      EegData trials = topofm.read(data, new Reading().events("1=a,2=b").window(0, 2));
      assertThat(topofm.predictTrials(model, trials).stream().map(TrialPrediction::predicted))
          .isEqualTo(rows.stream().map(row -> row.get("predicted")).toList());
      assertThat(topofm.events(trials).get(1).onset()).isEqualTo(4);
      assertThatThrownBy(() -> topofm.predict(model, trials)).hasMessageContaining("predictTrials");
    }
  }

  @Test
  void exportsCarryEventsCountDroppedTrialsAndAlignAlikeInShards() throws IOException {
    Path data = new TrialCohort(2, 0.8, 0, false, 7).write(folder.resolve("data"));
    String flags =
        "--events 1=a,2=b --window=-1.5:1 --set log-power --setting power-bands=8-13,13-20,20-30"
            + " --align subject --cache none";
    assertThat(Cli.ok("features", data, flags, "--out", folder.resolve("f.csv")).err())
        .containsPattern("Trials: \\d+ a \\(\\d dropped\\), \\d+ b");
    List<Map<String, String>> all = Tables.read(folder.resolve("f.csv"));
    assertThat(all)
        .noneMatch(row -> row.get("onset").equals("1"))
        .allMatch(row -> row.get("label").equals(row.get("event").equals("1") ? "a" : "b"));
    Cli.ok("features", data, flags, "--shard 2/3 --out", folder.resolve("part.csv"));
    assertThat(Tables.read(folder.resolve("part.csv"))).isNotEmpty().isSubsetOf(all);

    String drawn = flags + " --colours rgb --size 32";
    Cli.ok("maps", data, drawn, "--out", folder.resolve("maps"));
    assertThat(Tables.read(folder.resolve("maps/segments.csv"))).hasSameSizeAs(all);
    String embed = drawn + " --weights untrained --stage 1 --pooling 2 --segment 1 --per";
    Cli.ok("embed", data, embed, "trial --out", folder.resolve("e.npy"));
    assertThat(Tables.npy(folder.resolve("e.npy"))).hasDimensions(all.size(), 4 * 64);
    Cli.run("embed", data, embed, "subject --out", folder.resolve("e.npy"))
        .refused("would use their labels");
  }

  @Test
  void inspectListsTheEventsAndItsCommandRuns() {
    Path data =
        new TrialCohort(1, 0, 0, false, 8).write(folder.resolve("data")).resolve("s0/s0-0.edf");
    String said = Cli.ok("inspect", data, "--exclude Pz").out();
    assertThat(said)
        .containsPattern("(?m)^1 +\\d+ +1 +2$")
        .contains("topofm features ", "--exclude Pz --events 1,2 --window 0:2");
    Cli.ok(
        "features",
        data,
        said.substring(said.indexOf("--exclude")).strip(),
        "--set time --out",
        folder.resolve("f.csv"));
  }

  @Test
  void sparkGivesTheSameStudy() {
    Path data = new TrialCohort(4, 0.5, 30, false, 9).write(folder.resolve("data"));
    Path config = config(CSP + "controls: [eyes, nuisance]");
    assertThat(Cli.submit(config, "--data", data, EVENTS, "--out", folder.resolve("tables")).code())
        .isZero();
    Cli.ok(
        "run",
        config,
        "--cache none --data",
        folder.resolve("tables"),
        "--out",
        folder.resolve("far"));
    Cli.ok("run", config, "--cache none --data", data, EVENTS, "--out", folder.resolve("near"));
    for (String file : List.of("predictions.csv", "controls.csv")) {
      assertThat(folder.resolve("far").resolve(file))
          .hasSameTextualContentAs(folder.resolve("near").resolve(file));
    }
  }

  @Test
  void networkIsFineTunedOnTrials() {
    Path config =
        config(
            "maps: {size: 16}\n"
                + "stage: 1\n"
                + "pipelines: [{deep: activity}]\n"
                + "finetune: {epochs: 1, validation: 0.3}");
    Cli.ok(
        "finetune",
        config,
        "--weights untrained --data",
        new TrialCohort(3, 0.5, 0, false, 10).write(folder.resolve("data")),
        EVENTS,
        "--out",
        folder.resolve("out"));
    assertThat(Tables.json(folder.resolve("out/provenance.json")).get("classes").toString())
        .isEqualTo("[\"b\",\"a\"]");
  }

  @Test
  @Tag("long")
  void motorImageryReachesItsReferenceAndTheEyesBeatIt() {
    Path out = folder.resolve("out");
    Cli.ok(
        "run",
        config(
            ConfigReader.text("imagery").replace(", leave-one-run-out", "") + "controls: [eyes]"),
        "--data",
        Shared.path("data/motor-imagery"),
        "--events T1=left,T2=right --window 0.5:3.5 --weights",
        Shared.weights(),
        "--out",
        out);

    assertThat(Tables.number(out.resolve("results.csv"), "accuracy", "csp", "trial"))
        .isGreaterThan(0.64);
    assertThat(Tables.number(out.resolve("results.csv"), "accuracy", "deep-bands", "trial"))
        .isGreaterThan(0.6);
    assertThat(Tables.number(out.resolve("controls.csv"), "accuracy", "eyes", "doubt"))
        .isGreaterThan(0.75);
  }

  @Test
  void motorImageryHasItsPublishedTrials() {
    Read read =
        Read.of(
            Shared.path("data/motor-imagery"), "events", "T1=left,T2=right", "window", "0.5:3.5");
    assertThat(read.trials())
        .hasSize(1800)
        .startsWith("right@4.2", "left@12.5")
        .filteredOn(trial -> trial.startsWith("left"))
        .hasSize(905);
  }
}
