package org.topofm.study.control;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topofm.core.Text;
import org.topofm.input.cohort.Cohort;
import org.topofm.input.cohort.CohortEntry;
import org.topofm.input.cohort.RecordingId;
import org.topofm.input.cohort.Seen;
import org.topofm.input.cohort.SyntheticCohort;
import org.topofm.input.montage.Electrodes;
import org.topofm.input.recording.Recording;
import org.topofm.input.recording.Samples;
import org.topofm.network.ResNet;
import org.topofm.network.ResNetLayer;
import org.topofm.network.weights.Tuned;
import org.topofm.network.weights.Weights;
import org.topofm.result.analysis.ControlFinding;
import org.topofm.result.report.ReportContent;
import org.topofm.result.report.Verdict;
import org.topofm.study.Studies;
import org.topofm.support.SmoothCohort;
import org.topofm.support.Tables;

class ControlsTest {

  private static final String FOLDS = "protocols: [{name: subject-kfold, folds: 4}]\n";
  private static final String TIME = FOLDS + "pipelines: [{handcrafted: time}]\n";

  @TempDir Path folder;

  private static Weights renamed(ResNet net, Tuned seen) {
    return new Weights("mine", "0".repeat(64), Weights.untrained().scaling(), net, seen);
  }

  @Test
  void aCleanCohortLeavesEveryControlClear() {
    ReportContent report =
        Studies.run(
            folder,
            TIME
                + "permutations: 19\n"
                + "controls: [shuffled-labels, nuisance, other-batch, identity, confounds,"
                + " high-band, mains-removed]",
            new SyntheticCohort(32, 20, 1.3, 0, 1).covariate("age", s -> s * 7 % 13).cohort(),
            2);
    assertThat(report.statistics().controls())
        .hasSize(9)
        .allSatisfy(
            each ->
                assertThat(each.status())
                    .as(each.finding())
                    .isEqualTo(ControlFinding.Status.CLEAR));
  }

  @Test
  void permutationsDoubtNoiseUnlessTheyAreTooFew() {
    Cohort noise = new SyntheticCohort(16, 10, 0, 0, 1).cohort();
    assertThat(
            Studies.control(
                    Studies.run(folder, TIME + "controls: []\npermutations: 19", noise, 2),
                    "permutations")
                .doubt())
        .isTrue();
    assertThat(
            Studies.control(
                    Studies.run(folder, TIME + "controls: []\npermutations: 18", noise, 2),
                    "permutations")
                .status())
        .isEqualTo(ControlFinding.Status.UNTESTED);
  }

  /**
   * The leak is made by hand: the second cohort's rhythm follows the labels that the control will
   * draw.
   */
  @Test
  void shuffledLabelsThatCanBePredictedRaiseDoubtAndDoNotReassure() {
    String yaml = TIME + "controls: [shuffled-labels]";
    Studies.run(folder, yaml, new SyntheticCohort(24, 10, 3, 0, 1).cohort(), 2);
    Path drawn = folder.resolve("t2/control-predictions.csv");
    Cohort leaky =
        new SyntheticCohort(24, 10, 3, 0, 1)
            .cases(
                s ->
                    Tables.row(drawn, "shuffled-labels", Text.format("s%04d", s + 1))
                        .get("label")
                        .equals("case"))
            .cohort();
    Cohort labelled =
        Studies.changed(
            leaky,
            entry ->
                Studies.relabelled(
                    entry, leaky.entries().indexOf(entry) % 2 == 0 ? "case" : "control"));
    ControlFinding finding =
        Studies.control(Studies.run(folder, yaml, labelled, 2), "shuffled-labels");
    assertThat(finding.doubt()).isTrue();
    assertThat(finding.finding()).contains("points to a leak").doesNotContain("either side");
  }

  /** The classes differ a little at the front, and everyone differs widely at the back. */
  @Test
  void untrainedDoubtsWeightsThatAreNotShownToHelp() {
    SmoothCohort cohort = new SmoothCohort(1, Electrodes.CLINICAL_19);
    Random random = new Random(1);
    for (int s = 0; s < 40; s++) {
      double[][] signals = new double[19][];
      for (int c = 0; c < 19; c++) {
        boolean back = Electrodes.CLINICAL_19.get(c).matches("[PO].*");
        double size = back ? Math.exp(3 * random.nextGaussian()) : s % 2 == 0 ? 1 : 1.2;
        signals[c] = DoubleStream.generate(() -> size * random.nextGaussian()).limit(640).toArray();
      }
      cohort.add(s, s % 2 == 0 ? "control" : "case", signals);
    }
    String yaml =
        FOLDS
            + "stage: 1\n"
            + "maps: {scaling: fixed, ranges: {activity: '0.00001:100000:log'}, colours: grey,"
            + " size: 8}\n"
            + "pipelines: [{deep: activity}]\n"
            + "controls: [untrained]";
    // One tap in the stem's corner sees only the front of so small a map, and the blocks pass it
    // on.
    ResNet other = ResNet.untrained(1);
    Map<String, ResNet.Kernel> kernels = new HashMap<>();
    for (ResNetLayer layer : ResNet.convolutions(other.steps(0, 2))) {
      ResNet.Kernel kernel =
          new ResNet.Kernel(
              new float[other.kernel(layer).weights().length], new float[layer.outputs()]);
      kernel.weights()[0] = layer.stage() == 0 ? 1 : 0;
      kernel.bias()[0] = layer.stage() == 0 ? 1 : 0;
      kernels.put(layer.name(), kernel);
    }
    Function<ResNet, ControlFinding.Status> status =
        net ->
            Studies.control(
                    Studies.run(
                        folder.resolve("out"),
                        yaml,
                        cohort.cohort(),
                        null,
                        renamed(net, Tuned.NOT)),
                    "untrained")
                .status();
    assertThat(status.apply(other)).isEqualTo(ControlFinding.Status.DOUBT);
    assertThat(status.apply(other.with(kernels))).isEqualTo(ControlFinding.Status.CLEAR);
  }

  @Test
  void controlsDoNotScoreAsUnseenWhomTheWeightsKnow() {
    Cohort main = new SyntheticCohort(8, 10, 2, 0, 1).cohort();
    Weights tuned = renamed(ResNet.untrained(1), Tuned.on(new Seen(main.subjects(), List.of())));
    ReportContent report =
        Studies.run(
            folder.resolve("out"),
            "protocols: [test-cohort]\n"
                + "stage: 1\n"
                + "maps: {size: 16}\n"
                + "pipelines: [{deep: activity}]\n"
                + "controls: [other-batch]",
            main,
            new SyntheticCohort(6, 10, 2, 0, 2).cohort(),
            tuned);
    assertThat(Studies.control(report, "other-batch").status())
        .isEqualTo(ControlFinding.Status.UNTESTED);
    assertThat(Studies.control(report, "other-batch").finding()).contains("fine-tuned on s0001");
    assertThat(report.notes().methods()).contains("EEG of 8 subjects", "separate cohort of 6");
  }

  @Test
  void plantedConfoundIsFlagged() {
    ReportContent findings =
        Studies.run(
            folder,
            "pipelines: [{handcrafted: time}]\ncontrols: [nuisance, high-band, mains-removed]",
            new SyntheticCohort(40, 15, 0, 1, 1).cohort(),
            2);
    assertThat(findings.statistics().headline().auc().value()).isGreaterThan(0.9);
    assertThat(
            findings.statistics().controls().stream()
                .filter(ControlFinding::doubt)
                .map(ControlFinding::name))
        .containsExactly("nuisance", "high-band", "mains-removed");
  }

  @Test
  void amplitudeIsNotCalledFreeOfBrainSignal() {
    ReportContent report =
        Studies.run(
            folder,
            "pipelines: [{handcrafted: time}]\ncontrols: [nuisance]",
            new SyntheticCohort(40, 10, 30, 0, 1).cohort(),
            2);
    assertThat(Studies.control(report, "nuisance").finding())
        .contains("overall amplitude (AUC", "or brain activity")
        .doesNotContain("length");
  }

  @Test
  void onePersonUnderTwoNamesRaisesDoubt() {
    Cohort people = new SyntheticCohort(20, 40, 0, 0, 1).cohort();
    List<CohortEntry> files = new ArrayList<>();
    for (int i = 0; i < 40; i++) {
      RecordingId id = people.entries().get(i / 2).id();
      String name = id.name() + "_" + i % 2;
      Recording half = people.entries().get(i / 2).open().part(i % 2 * 2560, (i % 2 + 1) * 2560);
      files.add(
          new CohortEntry(
              new RecordingId(name, name, id.label(), ""), name, half.header(), () -> half, null));
    }
    String yaml = "pipelines: [{handcrafted: time}]\ncontrols: [identity]";
    assertThat(Verdict.of(Studies.run(folder, yaml, people.with(files), 2)).doubts())
        .map(ControlFinding::finding)
        .singleElement()
        .asString()
        .contains("as closely as each matches itself")
        .containsPattern("(s\\d+)_0 and \\1_1");
    assertThat(Studies.control(Studies.run(folder, yaml, people, 2), "identity").doubt()).isFalse();
  }

  @Test
  void untestedControlsAreNotSaidToHaveRunAndInflationIsOfSegments() {
    ReportContent report =
        Studies.run(
            folder,
            "pipelines: [{handcrafted: time}]\ncontrols: [other-batch, shuffled-labels]",
            new SyntheticCohort(30, 10, 1.1, 0, 1).sites(s -> 0, 1).cohort(),
            2);
    assertThat(Verdict.of(report).rest())
        .containsExactly(
            "None of the controls that ran (duplicates, shuffled-labels) raises doubt.",
            "Untested: other-batch. The table of controls says why.");
    assertThat(Tables.row(folder.resolve("t2/controls.csv"), "other-batch"))
        .containsEntry("status", "untested");
    double segments = Tables.number(folder.resolve("t2/results.csv"), "accuracy", "segment");
    assertThat(segments).isNotEqualTo(report.statistics().headline().accuracy().value());
    assertThat(Verdict.of(report).inflation())
        .contains(Text.format("For unseen subjects it is %.1f%%", 100 * segments));
  }

  @Test
  void copiesAreReportedAndShareTheirFold() {
    Cohort cohort = new SyntheticCohort(12, 10, 1, 0, 1).cohort();
    double[][] scaled =
        Arrays.stream(new SyntheticCohort(12, 10, 1, 0, 1).signals(0))
            .map(x -> Arrays.stream(x).map(value -> Math.rint(100 * value) + 7).toArray())
            .toArray(double[][]::new);
    ReportContent findings =
        Studies.run(
            folder,
            "pipelines: [{handcrafted: time}]",
            Studies.changed(
                cohort,
                entry ->
                    entry.id().name().equals("s0005")
                        ? new CohortEntry(
                            entry.id(),
                            "copy",
                            entry.header(),
                            () -> new Recording(entry.header(), Samples.of(scaled), List.of()),
                            null)
                        : entry),
            1);
    assertThat(Studies.control(findings, "duplicates").finding()).contains("s0001 = s0005");
    assertThat(Tables.row(folder.resolve("t1/predictions.csv"), "s0005").get("fold"))
        .isEqualTo(Tables.row(folder.resolve("t1/predictions.csv"), "s0001").get("fold"));
  }
}
