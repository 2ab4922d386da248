package org.topofm.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.topofm.core.Text;
import org.topofm.core.io.AtomicFile;
import org.topofm.input.cohort.SyntheticCohort;
import org.topofm.input.montage.Electrodes;
import org.topofm.support.Edf;
import org.topofm.support.Tables;
import org.topofm.support.Writers;

/**
 * Whole commands, from the launcher to the written file, beside whole Python processes or one
 * another.
 */
record CommandBench(Bench bench) {
  private static final int ROUNDS = 7;
  private static final List<String> STAGES = List.of("W", "N1", "N2", "N3", "N2", "REM");

  void run() throws IOException {
    oneFeature();
    textFromR();
    covariance();
    controls();
    startUp();
  }

  private Path file(String name) {
    return bench.folder().resolve(name);
  }

  /** The two take turns, since a machine's speed drifts. The round of median ratio is shown. */
  private static void compare(
      String what,
      ToDoubleFunction<Bench.Run> time,
      Supplier<Bench.Run> first,
      Supplier<Bench.Run> second) {
    double[] median =
        Stream.generate(() -> Stream.of(first.get(), second.get()).mapToDouble(time).toArray())
            .limit(ROUNDS)
            .sorted(Comparator.comparingDouble(round -> round[0] / round[1]))
            .toList()
            .get(ROUNDS / 2);
    Bench.report(what, "s", median[0], median[1]);
  }

  private void oneFeature() {
    Function<String, Supplier<Bench.Run>> features =
        name ->
            () ->
                bench.topofm(
                    "features", bench.data(), "--cache none --set", name, "--out", file("f.csv"));
    compare(
        "features: katz / activity",
        Bench.Run::seconds,
        features.apply("katz"),
        features.apply("activity"));
  }

  /**
   * Ten recordings of five minutes, as write.csv leaves them: with quoted row names and 15 digits.
   */
  private void textFromR() throws IOException {
    Path folder = file("from-r");
    SyntheticCohort cohort = new SyntheticCohort(10, 300, 1, 0, 0);
    for (int s = 0; s < 10 && !Files.exists(folder.resolve("s9.csv.gz")); s++) {
      double[][] rows = Writers.transposed(cohort.signals(s));
      try (Writer out =
          new OutputStreamWriter(
              new GZIPOutputStream(
                  Files.newOutputStream(AtomicFile.folder(folder).resolve("s" + s + ".csv.gz"))),
              UTF_8)) {
        out.write("\"\",\"" + String.join("\",\"", Electrodes.CLINICAL_19) + "\"\n");
        for (int t = 0; t < rows.length; t++) {
          out.write(
              Arrays.stream(rows[t])
                  .mapToObj(value -> Text.format("%.15g", 1400 + Math.rint(value * 13) / 13))
                  .collect(Collectors.joining(",", "\"" + (t + 1) + "\",", "\n")));
        }
      }
    }
    compare(
        "gzipped CSV from R, processor time: pandas / topofm inspect",
        Bench.Run::processor,
        () -> bench.python("pandas_read.py", folder),
        () -> bench.topofm("inspect", folder, "--rate 128"));
  }

  /** Thirty minutes of 64 channels at 160 Hz. */
  private void covariance() {
    Path recording = file("64.npy");
    Random random = new Random(0);
    double[][] signal = new double[64][160 * 1800];
    for (int c = 0; c < signal.length; c++) {
      double[] neighbour = signal[Math.max(0, c - 1)];
      Arrays.setAll(signal[c], t -> random.nextGaussian() + 0.7 * neighbour[t]);
    }
    Writers.npy(recording, signal, false, ByteOrder.LITTLE_ENDIAN);
    compare(
        "covariance to CSV, processor time: SciPy / topofm features",
        Bench.Run::processor,
        () -> bench.python("scipy_covariance.py", recording, 160, file("peer.csv")),
        () ->
            bench.topofm(
                "features",
                recording,
                "--rate 160 --cache none --set covariance --out",
                file("f.csv")));
  }

  /** Four nights of eight hours, with six channels at 200 Hz and five stages. */
  private void controls() {
    StringBuilder stages = new StringBuilder("recording,onset,duration,label\n");
    for (int night = 0; night < 4; night++) {
      Random random = new Random(night);
      int[] stage = new int[960];
      Arrays.setAll(
          stage,
          epoch ->
              epoch == 0
                  ? 0
                  : (stage[epoch - 1] + (random.nextInt(12) == 0 ? 1 : 0)) % STAGES.size());
      for (int epoch = 0; epoch < stage.length; epoch++) {
        stages.append(Text.format("s0%d,%d,30,%s\n", night, 30 * epoch, STAGES.get(stage[epoch])));
      }
      writeNight(file("nights/s0" + night + ".edf"), stage, random);
    }
    for (int seconds : new int[] {30, 5}) {
      bench.topofm(
          "run",
          Writers.text(
              file("sleep.yaml"),
              "signal: {segment: " + seconds + "}\npipelines: [{handcrafted: [time, log-power]}]"),
          "--data",
          file("nights"),
          "--events",
          Writers.text(file("stages.csv"), stages.toString()),
          "--cache none --out",
          file("sleep"));
      JsonNode took = Tables.json(file("sleep/provenance.json")).path("seconds");
      Bench.report(
          "sleep in " + seconds + " s segments: controls / reading, features, fits",
          "s",
          took.path("controls").asDouble(),
          Stream.of("reading", "features", "fits")
              .mapToDouble(part -> took.path(part).asDouble())
              .sum());
    }
  }

  /** Noise that is slower in deeper stages, by an amount that varies from epoch to epoch. */
  private static void writeNight(Path file, int[] stage, Random random) {
    double[] tints =
        Arrays.stream(stage)
            .mapToDouble(
                each ->
                    0.7 + 0.04 * STAGES.indexOf(STAGES.get(each)) + 0.02 * random.nextGaussian())
            .toArray();
    double[][] signal = new double[6][200 * 30 * stage.length];
    for (double[] x : signal) {
      Arrays.setAll(
          x,
          t ->
              t == 0 ? 0 : Math.min(0.98, tints[t / 6000]) * x[t - 1] + 10 * random.nextGaussian());
    }
    Edf.of(Text.split("F3 F4 C3 C4 O1 O2", " "), signal, 200).write(file);
  }

  private void startUp() {
    Path edf =
        Edf.of(Electrodes.CLINICAL_19, new SyntheticCohort(1, 180, 0, 0, 0).signals(0), 128)
            .write(file("one.edf"));
    compare(
        "one EDF of three minutes: MNE-Python / topofm inspect",
        Bench.Run::seconds,
        () -> bench.python("mne_read.py", edf),
        () -> bench.topofm("inspect", edf));
  }
}
