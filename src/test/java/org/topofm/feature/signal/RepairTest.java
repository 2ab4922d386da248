package org.topofm.feature.signal;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topofm.core.Text;
import org.topofm.input.montage.Electrodes;
import org.topofm.input.montage.Montage;
import org.topofm.input.montage.Position;
import org.topofm.input.recording.ReadOptions;
import org.topofm.input.recording.Recording;
import org.topofm.input.recording.format.RecordingReader;
import org.topofm.support.Cli;
import org.topofm.support.Edf;
import org.topofm.support.Tables;
import org.topofm.support.Writers;

class RepairTest {
  private static final List<String> NAMES = Electrodes.CLINICAL_19;
  private static final int SAMPLES = 128 * 60;

  @TempDir Path folder;

  /** A field that is linear in the place on the head, as deep sources give, with a little noise. */
  private static double[][] smooth(long seed) {
    Random random = new Random(seed);
    Montage montage = Montage.of(NAMES, Map.of());
    double[][] values = new double[NAMES.size()][SAMPLES];
    for (int t = 0; t < SAMPLES; t++) {
      double[] source = DoubleStream.generate(() -> 10 * random.nextGaussian()).limit(4).toArray();
      for (int c = 0; c < values.length; c++) {
        Position place = montage.place(NAMES.get(c));
        values[c][t] =
            source[0] * place.x()
                + source[1] * place.y()
                + source[2] * place.z()
                + source[3]
                + 0.5 * random.nextGaussian();
      }
    }
    return values;
  }

  private Path edf(String name, double[][] values) {
    return Edf.of(NAMES.subList(0, values.length), values, 128).write(folder.resolve(name));
  }

  private Cli features(Path data, String flags) {
    return Cli.ok("features --set activity", flags, data, "--out", folder.resolve("f.csv"));
  }

  @Test
  void findsEachFaultAndRebuildsTheField() {
    double[][] truth = smooth(1);
    double[][] values = truth.clone();
    Random random = new Random(2);
    values[2] = new double[SAMPLES];
    values[5] = Arrays.stream(truth[5]).map(x -> 7 * x).toArray();
    values[18] = DoubleStream.generate(() -> 12 * random.nextGaussian()).limit(SAMPLES).toArray();
    Recording recording = RecordingReader.read(edf("a.edf", values), ReadOptions.NONE);
    Repair repair = Repair.of(recording.header(), NAMES, Repair.search(recording)[0]);
    assertThat(repair.describe()).isEqualTo("F3 (flat), C4 (wild), Pz (uncorrelated)");
    double[][] rebuilt = repair.apply(recording).samples().read(new int[] {2, 5, 18, 0}, 0, 200);
    assertThat(rebuilt[0]).containsExactly(Arrays.copyOf(truth[2], 200), within(2.5));
    assertThat(rebuilt[2]).containsExactly(Arrays.copyOf(truth[18], 200), within(2.5));
    assertThat(rebuilt[3]).containsExactly(Arrays.copyOf(truth[0], 200), within(0.01));
  }

  @Test
  void keepsRecordingsUpToTheShareAndCountsByClass() {
    for (int dead : new int[] {0, 3, 4}) {
      double[][] values = smooth(dead);
      Arrays.fill(values, 0, dead, new double[SAMPLES]);
      edf("data/" + (dead == 0 ? "x/" : "y/") + dead + ".edf", values);
    }
    assertThat(features(folder.resolve("data"), "").err()).contains("repair: true");
    assertThat(Tables.read(folder.resolve("f.csv"))).hasSize(12);
    assertThat(features(folder.resolve("data"), "--repair").err())
        .contains(
            "4.edf is left out",
            "Class y: 3 channels rebuilt in 1 of 2 recordings; 12 of 24 segments left out");
    assertThat(Tables.read(folder.resolve("f.csv"))).hasSize(24);
  }

  @Test
  void predictRebuildsMissingElectrode() {
    IntStream.range(0, 8).forEach(i -> edf("data/" + i % 2 + "/" + i + ".edf", smooth(i)));
    Path model = folder.resolve("m.topofm");
    Cli.ok(
        "train",
        Writers.text(
            folder.resolve("c.yaml"),
            "protocols: [{name: subject-kfold, folds: 2}]\npipelines: [{handcrafted: activity}]"),
        "--data",
        folder.resolve("data"),
        "--out",
        model);
    Path lacking = edf("new.edf", Arrays.copyOf(smooth(9), 18));
    Cli.run("predict", model, lacking, "--out", folder.resolve("p.csv")).refused("Pz", "--repair");
    Cli.ok("predict --repair", model, lacking, "--out", folder.resolve("p.csv"));
    assertThat(Tables.read(folder.resolve("p.csv")).get(0).get("warning")).contains("rebuilt Pz");
  }

  @Test
  void channelThatOneFileMarksAsBadIsRebuiltInStudy() {
    for (int i = 0; i < 8; i++) {
      edf(Text.format("bids/sub-%d/eeg/sub-%d_eeg.edf", i, i), smooth(i));
    }
    Writers.text(
        folder.resolve("bids/participants.tsv"),
        "participant_id\tgroup\n"
            + IntStream.range(0, 8)
                .mapToObj(i -> "sub-" + i + "\t" + i % 2 + "\n")
                .collect(Collectors.joining()));
    Writers.text(folder.resolve("bids/sub-0/eeg/sub-0_channels.tsv"), "name\tstatus\nCz\tbad\n");
    Path config =
        Writers.text(
            folder.resolve("c.yaml"),
            "signal: {repair: true, reject: auto}\n"
                + "protocols: [{name: subject-kfold, folds: 2}]\n"
                + "pipelines: [{name: a, handcrafted: activity}]");
    Cli.ok("run", config, "--data", folder.resolve("bids"), "--out", folder.resolve("out"));
    JsonNode provenance = Tables.json(folder.resolve("out/provenance.json"));
    assertThat(provenance.get("channels")).hasSize(19);
    assertThat(provenance.at("/cleaning/a/0/repairedChannels").asInt()).isOne();
    assertThat(provenance.at("/cleaning/a/1/repairedChannels").asInt(-1)).isZero();
  }

  @Test
  void automaticRejectionNeedsNoUnit() {
    for (double unit : new double[] {1, 1e-6}) {
      double[][] values = smooth(3);
      values[4][128 * 17] = 900;
      Path file =
          Writers.npy(
              folder.resolve("a.npy"),
              Arrays.stream(values)
                  .map(x -> Arrays.stream(x).map(value -> value * unit).toArray())
                  .toArray(double[][]::new),
              false,
              LITTLE_ENDIAN);
      features(file, "--rate 128 --reject auto");
      assertThat(Tables.read(folder.resolve("f.csv")))
          .extracting(row -> row.get("segment"))
          .hasSize(11)
          .doesNotContain("3");
    }
  }
}
