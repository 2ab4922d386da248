package org.topofm.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topofm.core.math.Seeds;
import org.topofm.study.config.ConfigReader;
import org.topofm.support.Cli;
import org.topofm.support.Edf;
import org.topofm.support.Tables;
import org.topofm.support.Writers;

/** Evoked responses, and studies of one subject. */
class EvokedTest {
  private static final List<String> CHANNELS = List.of("Fz", "Cz", "Pz", "Oz");
  private static final int RATE = 120;
  private static final int TRIALS = 100;

  @TempDir Path folder;

  /**
   * Trials a second apart, in white noise on an offset. One in four is a target, with a step at Pz
   * from 0.2 to 0.4 s.
   */
  private Path write(int subjects, int runs, double step) {
    Random random = new Random(1);
    for (int file = 0; file < subjects * runs; file++) {
      int[] order = Seeds.permutation(TRIALS, file);
      double[] codes = new double[(TRIALS + 2) * RATE];
      double[][] x = new double[CHANNELS.size()][codes.length];
      for (double[] channel : x) {
        double offset = 50 * random.nextGaussian();
        Arrays.setAll(channel, t -> offset + 10 * random.nextGaussian());
      }
      for (int trial = 0; trial < TRIALS; trial++) {
        int onset = (trial + 1) * RATE;
        boolean target = order[trial] % 4 == 0;
        Arrays.fill(codes, onset, onset + 3, target ? 1 : 2);
        IntStream.range(onset + 24, onset + 48).forEach(t -> x[2][t] += target ? step : 0);
      }
      Edf.of(CHANNELS, x, RATE)
          .signal("Trigger", "", 500, RATE, t -> codes[t])
          .write(
              folder.resolve(
                  "data/s" + file / runs + "/s" + file / runs + "-" + file % runs + ".edf"));
    }
    return folder.resolve("data");
  }

  private Cli run(Path data, String yaml) {
    return Cli.run(
        "run",
        Writers.text(folder.resolve("c.yaml"), "controls: []\n" + yaml),
        "--data",
        data,
        "--events 1=target,2=standard --window=-0.2:0.8 --weights untrained --out",
        folder.resolve("out"));
  }

  @Test
  void waveformComesNearTheBestPossibleScore() {
    Path data = write(8, 2, 3.3);
    assertThat(Cli.ok("inspect", data).out())
        .contains("topofm run evoked", "--window=-0.2:0.8")
        .doesNotContain("imagery");
    String headline =
        ConfigReader.text("evoked").replaceAll("(?m)^.*name: (deep|handcrafted).*\n", "");
    assertThat(run(data, headline).code()).isZero();

    // The best test sets the step's 24 samples against the trial's other 96.
    double separation = 3.3 / (10 * Math.sqrt(1.0 / 24 + 1.0 / 96));
    assertThat(
            Tables.number(
                folder.resolve("out/results.csv"), "auc", "waveform", "subject-kfold", "trial"))
        .isCloseTo(
            new NormalDistribution().cumulativeProbability(separation / Math.sqrt(2)),
            within(0.03));
    assertThat(Tables.row(folder.resolve("out/differences.csv"), "waveform-5", "Pz"))
        .containsEntry("marked", "true");
  }

  @Test
  void oneSubjectIsSentToItsRunsAndFineTunesOnThem() {
    Path data = write(1, 3, 12);
    run(data, "pipelines: [{handcrafted: waveform}]").refused("one subject", "leave-one-run-out");
    Cli tuned =
        run(
            data,
            """
            signal: {band: none}
            maps: {scaling: z, colours: grey, size: 8}
            stage: 1
            protocols: [leave-one-run-out]
            pipelines: [{deep: waveform-5, finetune: {epochs: 1}}]
            """);
    assertThat(tuned.code()).as(tuned.err()).isZero();
    assertThat(Tables.read(folder.resolve("out/choices.csv")))
        .hasSize(3)
        .allMatch(fold -> fold.get("settings").contains("validation-loss"));
    assertThat(Tables.number(folder.resolve("out/results.csv"), "auc", "trial")).isGreaterThan(0.8);
  }
}
