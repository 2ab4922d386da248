package org.topofm.feature.profile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.junit.jupiter.api.Test;
import org.topofm.feature.ChannelSet;
import org.topofm.feature.FeatureOptions;
import org.topofm.feature.FeatureSets;
import org.topofm.feature.Units;
import org.topofm.feature.signal.ChannelFault;
import org.topofm.input.recording.Channel;
import org.topofm.input.recording.Header;
import org.topofm.input.recording.Recording;
import org.topofm.input.recording.Samples;

class SurveyTest {
  private static Survey of(double[][] values) {
    List<Channel> channels =
        IntStream.range(0, values.length).mapToObj(c -> new Channel("c" + c, null, null)).toList();
    Recording recording =
        new Recording(
            new Header(200, channels, values[0].length, List.of()), Samples.of(values), List.of());
    return Survey.fromTable(
        Survey.of(recording, IntStream.range(0, values.length).toArray()).table());
  }

  private static double[][] noise(int samples) {
    Random random = new Random(1);
    return Stream.generate(
            () -> DoubleStream.generate(() -> 10 * random.nextGaussian()).limit(samples).toArray())
        .limit(6)
        .toArray(double[][]::new);
  }

  /** A variance of 100 over 100 Hz is 1 a hertz. */
  @Test
  void whiteNoiseHasItsDensity() {
    double[] decibels = of(noise(40_000)).decibels();
    assertThat(decibels).hasSize(200);
    assertThat(StatUtils.mean(decibels, 4, 190)).isCloseTo(0, within(0.1));
  }

  @Test
  void faultsAreFoundWithTheirShares() {
    double[][] values = noise(4000);
    Arrays.fill(values[0], 3);
    values[1][10] = Double.NaN;
    IntStream.range(2400, 2800).forEach(t -> values[2][t] *= 20);
    Survey survey = of(values);
    assertThat(survey.channels())
        .startsWith(
            new Survey.Faults(ChannelFault.FLAT, 1, 0),
            new Survey.Faults(ChannelFault.NONE, 0.1, 0),
            new Survey.Faults(ChannelFault.NONE, 0, 0.1),
            new Survey.Faults(ChannelFault.NONE, 0, 0));
    assertThat(survey.worst()).isEqualTo(12);
    assertThat(of(noise(100)).decibels()).isEmpty();
  }

  @Test
  void unitsFollowWhatScalesWithTheSignal() {
    FeatureSets sets = new FeatureSets(FeatureOptions.DEFAULT);
    double[] x = noise(640)[0];
    for (FeatureSets.Pick pick :
        sets.resolve("", List.of("time", "gabor", "morphological", "wavelet", "bands"))) {
      int at = pick.set().features().indexOf(pick.feature());
      ChannelSet set = (ChannelSet) pick.set();
      double growth = set.of(MathArrays.scale(2, x), 128)[at] / set.of(x, 128)[at];
      String unit = Units.of(pick, "V");
      assertThat(growth)
          .as(pick.feature())
          .isCloseTo(unit.equals("V") ? 2 : unit.startsWith("V") ? 4 : 1, within(1e-6));
    }
  }
}
