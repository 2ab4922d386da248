package org.topofm.feature;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.topofm.core.Workers;
import org.topofm.core.math.Floats;
import org.topofm.feature.signal.Quality;
import org.topofm.feature.signal.Stretch;
import org.topofm.input.montage.Electrodes;
import org.topofm.support.Cli;
import org.topofm.support.Shared;
import org.topofm.support.Tables;

class FeatureTest {
  private static double[] tone(double hertz, double size) {
    return IntStream.range(0, 2048)
        .mapToDouble(t -> size * Math.sin(2 * Math.PI * hertz * t / 128))
        .toArray();
  }

  private static double value(ChannelSet set, String feature, double[] x) {
    return set.of(x, 128)[set.features().indexOf(feature)];
  }

  @Test
  void everyFeatureEqualsTheIndependentValues(@TempDir Path folder) {
    Map<String, String> flags =
        Map.of(
            "filtered-5s",
            "--set time,nonlinear,gabor",
            "raw-30s",
            "--set gabor --band none --segment 30",
            "raw-16s",
            "--set wavelet,slbp --band none --segment 16",
            "raw-whole",
            "--set morphological --band none --segment whole");
    Map<String, List<Map<String, String>>> ours = new HashMap<>();
    flags.forEach(
        (input, options) -> {
          Cli.ok(
              "features", Shared.recording(), options, "--cache none --out", folder.resolve(input));
          ours.put(input, Tables.read(folder.resolve(input)));
        });
    List<Map<String, String>> expected = Tables.read(Shared.path("expected/v10p-features.csv"));
    assertThat(expected).hasSize(137);
    for (Map<String, String> row : expected) {
      for (String electrode : Electrodes.CLINICAL_19) {
        double wanted = Double.parseDouble(row.get(electrode));
        assertThat(
                Double.parseDouble(
                    ours.get(row.get("input"))
                        .get(Integer.parseInt(row.get("segment")))
                        .get(row.get("feature") + "." + electrode)))
            .as(row.get("feature"))
            .isCloseTo(wanted, within(1e-6 * Math.abs(wanted)));
      }
    }
  }

  @Test
  void sineHasClosedFormValues() {
    assertThat(new TimeSet().of(tone(8, 3), 128))
        .containsExactly(
            new double[] {4.5, 2 * Math.sin(Math.PI / 16), 1, 6, 0, 1.5}, within(2e-3));
    BandsSet bands = new BandsSet(FeatureOptions.DEFAULT);
    assertThat(value(bands, "alpha-power", tone(10, 3))).isCloseTo(4.5, withinPercentage(3));
    assertThat(value(bands, "alpha-max", tone(10, 3))).isCloseTo(3 * 1024, withinPercentage(3));
    assertThat(value(bands, "beta-relative-power", tone(22, 1))).isGreaterThan(0.99);
    assertThat(value(bands, "beta-power", tone(50, 1))).isLessThan(1e-20);
  }

  @ParameterizedTest
  @CsvSource({"3,2,25.6", "4,4,51.2", "5,3,30.72"})
  void eachGaborFilterAnswersItsCentre(String bank, int filter, double hertz) {
    double[] burst = tone(hertz, 2);
    Arrays.fill(burst, 1024, 2048, 0);
    // The envelope is 1 for half the time and 0 for the rest.
    assertThat(
            value(
                new GaborSet(FeatureOptions.DEFAULT.with("", "gabor-filters", bank)),
                "gabor" + filter + "-std",
                burst))
        .isCloseTo(0.5, within(0.01));
  }

  @Test
  void emdSeparatesTwoTones() {
    double[] fast = tone(14, 1);
    double[] slow = tone(2, 1.5);
    List<double[]> modes =
        EmdSet.decompose(IntStream.range(0, 2048).mapToDouble(t -> fast[t] + slow[t]).toArray());
    assertThat(Tables.cosine(Floats.narrow(modes.get(0)), Floats.narrow(fast))).isGreaterThan(0.99);
    assertThat(Tables.cosine(Floats.narrow(modes.get(1)), Floats.narrow(slow))).isGreaterThan(0.99);
  }

  @Test
  @Timeout(60)
  void emdEndsOnAnyInputAndSumsToIt() {
    Random random = new Random(4);
    for (int trial = 0; trial < 300; trial++) {
      int kind = trial % 5;
      double[] x =
          IntStream.range(0, 1 + random.nextInt(300))
              .mapToDouble(
                  t ->
                      switch (kind) {
                        case 0 -> 1;
                        case 1 -> t;
                        case 2 -> t % 2;
                        case 3 -> random.nextInt(3);
                        default -> Math.pow(random.nextGaussian(), 5);
                      })
              .toArray();
      List<double[]> parts = EmdSet.decompose(x);
      assertThat(
              IntStream.range(0, x.length)
                  .mapToDouble(t -> parts.stream().mapToDouble(part -> part[t]).sum())
                  .toArray())
          .containsExactly(x, within(1e-9));
    }
  }

  @Test
  void covarianceLogarithmHasItsClosedFormAndSurvivesSingularity() {
    double half = Math.log(3) / 2;
    assertThat(Covariances.upperLogarithm(new double[][] {{2, 1}, {1, 2}}))
        .containsExactly(new double[] {half, half, half}, within(1e-12));
    assertThat(Covariances.upperLogarithm(new double[][] {{1, 1}, {1, 1}})[0])
        .isCloseTo((Math.log(2) + Math.log(1e-6)) / 2, within(1e-5));
  }

  @Test
  void logPowerOfASineIsInItsOwnBand() {
    double[][] sine = {
      IntStream.range(0, 2560).mapToDouble(t -> 6 * Math.sin(2 * Math.PI * 10 * t / 128)).toArray()
    };
    Stretch block =
        new Stretch(sine, 128, new int[] {1024}, 512, 0, new Quality[] {Quality.GOOD}, new int[1]);
    double[] powers =
        new LogPowerSet(FeatureOptions.DEFAULT.with("", "power-bands", "20-30, 8-13"))
            .compute(block, new Workers(1))[0];
    assertThat(powers[1]).isCloseTo(Math.log(18), within(1e-3));
    assertThat(powers[0]).isLessThan(-10);
  }

  @Test
  void waveformIsTheMeanInBinsLessTheBaseline() {
    double[][] ramp = {IntStream.range(0, 14).asDoubleStream().toArray()};
    BiFunction<FeatureOptions, Integer, double[]> bins =
        (options, lead) ->
            new WaveformSet(options.with("", "waveform-bins", "3"))
                .compute(
                    new Stretch(
                        ramp,
                        10,
                        new int[] {2},
                        12,
                        lead,
                        new Quality[] {Quality.GOOD},
                        new int[1]),
                    new Workers(1))[0];
    assertThat(bins.apply(FeatureOptions.DEFAULT, 3)).containsExactly(3, 6, 9);
    assertThat(bins.apply(FeatureOptions.DEFAULT, 0)).containsExactly(-4, 0, 4);
    assertThat(bins.apply(FeatureOptions.DEFAULT.with("", "waveform-baseline", "0.6"), 3))
        .containsExactly(4, 6, 8);
  }
}
