package org.topofm.feature.signal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.topofm.input.montage.Electrodes;
import org.topofm.support.Cli;
import org.topofm.support.Noise;
import org.topofm.support.Tables;
import org.topofm.support.Writers;

/** The signal's faults and steps, as {@code features} meets them. */
class FaultsTest {
  @TempDir Path folder;

  private Cli features(double[][] x, int rate, String flags) {
    return Cli.run(
        "features",
        Noise.write(folder.resolve("a.csv"), x, rate),
        "--cache none",
        flags,
        "--out",
        folder.resolve("f.csv"));
  }

  private double activity(int row, String channel) {
    return Double.parseDouble(
        Tables.read(folder.resolve("f.csv")).get(row).get("activity." + channel));
  }

  @Test
  void aStuckChannelIsWarnedOfAndShownHoweverLongTheRecording() {
    double[][] x = Noise.of(1, 3, 600);
    assertThat(features(x, 128, "--set activity").err()).doesNotContain("warning");
    Arrays.fill(x[1], 4000, 4256, 3200);
    assertThat(features(x, 128, "--set activity").err()).contains("stuck", "Fp2 for 0.3%");
    assertThat(Tables.read(folder.resolve("f.csv"))).hasSize(120);
    Cli.ok("inspect", folder.resolve("a.csv"), "--cache none --report", folder.resolve("q.html"));
    assertThat(Tables.row(folder.resolve("quality.csv"), "Fp2")).containsEntry("state", "clipped");
  }

  @Test
  void clippingIsWarnedOfButNotAToneThatReturnsToItsPeak() {
    assertThat(
            features(
                    Noise.mapped(
                        Noise.of(1, 3, 30),
                        x -> Arrays.stream(x).map(v -> Math.max(-10, Math.min(10, v))).toArray()),
                    128,
                    "--set activity")
                .err())
        .contains("clipped");
    double[] tone =
        IntStream.range(0, 1280)
            .mapToDouble(t -> Math.rint(1000 * Math.sin(Math.PI * t / 8)))
            .toArray();
    assertThat(features(new double[][] {tone, tone}, 128, "--set activity").err())
        .doesNotContain("clipped");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "--repair"})
  void aZeroReferenceCountsInTheAverageAndGetsItsSignalBack(String flag) {
    double[][] raw = Noise.of(2, 19, 5);
    double[][] x =
        Noise.mapped(
            raw,
            channel -> MathArrays.ebeSubtract(channel, raw[Electrodes.CLINICAL_19.indexOf("Cz")]));
    assertThat(features(x, 128, "--set activity --band none --average-reference " + flag).code())
        .isZero();
    double[][] right = Noise.averageReferenced(raw);
    for (int c = 0; c < 19; c++) {
      assertThat(activity(0, Electrodes.CLINICAL_19.get(c)))
          .isCloseTo(StatUtils.populationVariance(right[c]), within(1e-6));
    }
    features(x, 128, "--set activity " + flag);
    assertThat(folder.resolve("f.csv")).content().doesNotContain("Cz");
  }

  @Test
  void aZeroReferenceServesAStudyAndAModel() {
    for (int s = 0; s < 8; s++) {
      double[][] x = Noise.of(s, 6, 10);
      Arrays.fill(x[4], 0);
      Noise.write(
          folder.resolve("data/" + (s % 2 == 0 ? "case" : "control") + "/s" + s + ".csv"), x, 128);
    }
    Path config =
        Writers.text(
            folder.resolve("c.yaml"),
            "signal: {average-reference: true}\n"
                + "controls: [high-band]\n"
                + "protocols: [{name: subject-kfold, folds: 2}]\n"
                + "pipelines: [{scaled: activity}]");
    Cli.ok("run", config, "--data", folder.resolve("data"), "--out", folder.resolve("out"));
    assertThat(Tables.read(folder.resolve("out/differences.csv")))
        .anyMatch(row -> row.containsValue("C3"));
    Cli.ok("train", config, "--data", folder.resolve("data"), "--out", folder.resolve("m.topofm"));
    Cli.ok(
        "predict",
        folder.resolve("m.topofm"),
        folder.resolve("data/case/s0.csv"),
        "--out",
        folder.resolve("p.csv"));
    assertThat(Tables.row(folder.resolve("p.csv"), "s0")).containsEntry("segments", "2");
  }

  @ParameterizedTest
  @CsvSource({"50, 100", "60, 100", "60, 120", "50, 128"})
  void aNotchWorksAtAnyNewRate(int line, int rate) {
    double[] x =
        IntStream.range(0, 15 * 256)
            .mapToDouble(
                t ->
                    10 * Math.sin(2 * Math.PI * 10 * t / 256)
                        + 30 * Math.sin(2 * Math.PI * line * t / 256 + 1))
            .toArray();
    features(
        new double[][] {x, x},
        256,
        "--set activity --band none --notch " + line + " --resample " + rate);
    assertThat(activity(1, "Fp1")).isCloseTo(50, within(1.0));
  }

  @ParameterizedTest
  @CsvSource({"gabor, 90", "covariance, 64", "log-power, 90", "log-power, 56"})
  void theSettingThatARefusalAdvisesWorks(String set, int rate) {
    Matcher advice =
        Pattern.compile("pass (--setting \\S+), or")
            .matcher(features(Noise.of(3, 3, 5), rate, "--set " + set).err());
    assertThat(advice.find()).isTrue();
    assertThat(features(Noise.of(3, 3, 5), rate, "--set " + set + " " + advice.group(1)).code())
        .isZero();
  }

  @Test
  void noGaborBankIsAdvisedWhereNoneFits() {
    features(Noise.of(3, 3, 5), 64, "--set gabor").refused("leave the gabor set out");
  }
}
