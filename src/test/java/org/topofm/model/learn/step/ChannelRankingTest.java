package org.topofm.model.learn.step;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.topofm.feature.signal.Quality;
import org.topofm.feature.signal.Stretch;

class ChannelRankingTest {

  @Test
  void channelEntropyCountsBits() {
    Function<double[][], double[]> histogram =
        signal ->
            ChannelRanking.histograms(
                new Stretch(signal, 1, new int[1], 4, 0, new Quality[] {Quality.GOOD}, new int[1]))[
                0];
    List<double[]> rows =
        List.of(
            histogram.apply(new double[][] {{0.2, 1, 2, 1e6}, {0, 0, 1, 1}}),
            histogram.apply(new double[][] {{0, 0, -0.1, 0}, {0, 0, 1, 1}}));
    assertThat(
            new ChannelRanking(ChannelRanking.Measure.ENTROPY_DIFFERENCE, 1)
                .scores(rows, new int[] {0, 1}, 2))
        .containsExactly(new double[] {2, 0}, within(1e-12));
    assertThat(
            new ChannelRanking(ChannelRanking.Measure.ENTROPY, 1)
                .scores(rows, new int[] {0, 1}, 2)[1])
        .isCloseTo(1, within(1e-12));
  }
}
