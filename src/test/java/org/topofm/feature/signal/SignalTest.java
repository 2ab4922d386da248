package org.topofm.feature.signal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.topofm.input.recording.Channel;
import org.topofm.input.recording.Header;
import org.topofm.input.recording.Recording;
import org.topofm.input.recording.Samples;

class SignalTest {
  private static double[] tone(double hertz, double rate, int length) {
    return IntStream.range(0, length)
        .mapToDouble(t -> Math.sin(2 * Math.PI * hertz * t / rate))
        .toArray();
  }

  private static Recording recording(List<Integer> breaks, double[]... values) {
    return new Recording(
        new Header(
            128,
            IntStream.range(0, values.length)
                .mapToObj(c -> new Channel("c" + c, null, null))
                .toList(),
            values[0].length,
            breaks),
        Samples.of(values),
        List.of());
  }

  private static List<Stretch> blocks(Recording recording, SignalOptions options, int blockValues) {
    int[] channels = IntStream.range(0, recording.header().channels().size()).toArray();
    Segmenter segmenter = new Segmenter(recording.header(), channels.length, options, blockValues);
    return IntStream.range(0, segmenter.blocks())
        .mapToObj(b -> segmenter.block(recording, channels, b))
        .toList();
  }

  private static double[] joined(List<Stretch> blocks) {
    return blocks.stream()
        .flatMapToDouble(
            block ->
                IntStream.range(0, block.starts().length)
                    .boxed()
                    .flatMapToDouble(s -> Arrays.stream(block.segment(s, 0))))
        .toArray();
  }

  @ParameterizedTest
  @ValueSource(doubles = {3, 20, 30, 36, 50})
  void lowPassHasButterworthsGainAndNoDelay(double hertz) {
    double[] x = tone(hertz, 128, 2000);
    double gain =
        1 / (1 + Math.pow(Math.tan(Math.PI * hertz / 128) / Math.tan(Math.PI * 30 / 128), 16));
    double[] y = Filter.butterworth(8, 0, 30, 128).zeroPhase(x);
    for (int t = 900; t < 1100; t++) {
      assertThat(y[t]).isCloseTo(gain * x[t], within(1e-9));
    }
  }

  @Test
  void notchRemovesItsFrequencyAlone() {
    assertThat(Arrays.copyOfRange(Filter.notch(50, 256).zeroPhase(tone(50, 256, 4000)), 1900, 2100))
        .containsExactly(new double[200], within(1e-6));
    assertThat(Filter.notch(50, 256).zeroPhase(tone(10, 256, 4000))[2003])
        .isCloseTo(tone(10, 256, 4000)[2003], within(1e-3));
  }

  @ParameterizedTest
  @CsvSource({"500,128", "128,250", "265,128"})
  void resamplingKeepsTonesAndStopsAliases(double from, double to) {
    double[] y =
        new Resampler(from, to)
            .apply(Arrays.stream(tone(11, from, 4000)).map(value -> value + 1e4).toArray());
    for (int t = 300; t < 600; t++) {
      assertThat(y[t]).isCloseTo(1e4 + Math.sin(2 * Math.PI * 11 * t / to), within(1e-3));
    }
    if (from > to) {
      assertThat(Arrays.copyOfRange(new Resampler(from, to).apply(tone(100, from, 4000)), 300, 600))
          .containsExactly(new double[300], within(1e-3));
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 200})
  void blocksEqualOnePassOverTheWholeRecording(double resample) {
    Recording recording = recording(List.of(), new Random(1).doubles(128 * 700).toArray());
    List<Stretch> many = blocks(recording, SignalOptions.DEFAULT.withResample(resample), 1);
    assertThat(many).hasSizeGreaterThan(3);
    assertThat(joined(many))
        .containsExactly(
            joined(blocks(recording, SignalOptions.DEFAULT.withResample(resample), 1 << 24)),
            within(1e-9));
  }

  @Test
  void noSegmentOrFilterSpansGaps() {
    double[] first = new Random(1).doubles(1000).toArray();
    double[] both =
        DoubleStream.concat(Arrays.stream(first), new Random(2).doubles(700, 1e6, 2e6)).toArray();
    List<Stretch> blocks = blocks(recording(List.of(1000), both), SignalOptions.DEFAULT, 1 << 20);
    assertThat(blocks).hasSize(2);
    assertThat(joined(blocks.subList(0, 1)))
        .isEqualTo(joined(blocks(recording(List.of(), first), SignalOptions.DEFAULT, 1 << 20)));
  }

  @Test
  void badSegmentsAreMarkedAndSpoilNoOthers() {
    double[] x = new Random(1).doubles(640 * 5).toArray();
    x[700] = Double.NaN;
    Arrays.fill(x, 1280, 1920, 0.5);
    x[2200] = 100;
    Stretch block =
        blocks(
                recording(List.of(), x),
                new SignalOptions(
                    0.5, 50, 4, 0, 0, 0, false, 20, 5, 0, Cleaning.NONE, TrialOptions.DEFAULT),
                1 << 20)
            .get(0);
    assertThat(block.quality())
        .containsExactly(Quality.GOOD, Quality.MISSING, Quality.FLAT, Quality.LARGE, Quality.GOOD);
    assertThat(Arrays.stream(block.signal()[0]).allMatch(Double::isFinite)).isTrue();
  }

  @Test
  void overlapAndAverageReference() {
    Stretch block =
        blocks(
                recording(List.of(), tone(3, 128, 512), tone(7, 128, 512)),
                new SignalOptions(
                    0, 0, 4, 0, 0, 0, true, 0, 2, 0.5, Cleaning.NONE, TrialOptions.DEFAULT),
                1 << 20)
            .get(0);
    assertThat(block.starts()).containsExactly(0, 128, 256);
    assertThat(block.signal()[0][5])
        .isCloseTo((tone(3, 128, 6)[5] - tone(7, 128, 6)[5]) / 2, within(1e-12));
  }
}
