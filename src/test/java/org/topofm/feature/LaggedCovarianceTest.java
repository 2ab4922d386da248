package org.topofm.feature;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.topofm.core.Workers;
import org.topofm.feature.signal.Quality;
import org.topofm.feature.signal.Stretch;

class LaggedCovarianceTest {
  /**
   * A sine's delayed copies span a plane, so two eigenvalues are known and the others are the
   * ridge.
   */
  @ParameterizedTest
  @ValueSource(ints = {128, 512})
  void sineHasTheClosedFormAtAnyRate(int rate) {
    double[] sine =
        IntStream.range(0, 200 * rate)
            .mapToDouble(t -> Math.sqrt(2) * Math.sin(2 * Math.PI * 32 * t / rate))
            .toArray();
    FeatureSet set = new LaggedCovarianceSet(FeatureOptions.DEFAULT);
    double[] row =
        set.compute(
                new Stretch(
                    new double[][] {sine},
                    rate,
                    new int[] {0},
                    sine.length,
                    0,
                    new Quality[] {Quality.GOOD},
                    new int[1]),
                new Workers(1))[0];
    // Each delay is a quarter turn: copies 0 and 2 are opposite, and unrelated to 1 and 3.
    double own = (Math.log(2.0001) + Math.log(0.0001)) / 2;
    double opposite = (Math.log(0.0001) - Math.log(2.0001)) / 2;
    assertThat(row)
        .containsExactly(
            new double[] {own, 0, opposite, 0, own, 0, opposite, own, 0, own}, within(1e-3));
    assertThat(set.columns(List.of("Fz", "Cz")))
        .hasSize(set.width(List.of("Fz", "Cz")))
        .extracting(Column::name)
        .contains("lagged-covariance.Fz@0-Cz@3");
    FeatureSet thinned =
        new LaggedCovarianceSet(FeatureOptions.DEFAULT.with("", "lagged-channels", "1"));
    Stretch twice =
        new Stretch(
            new double[][] {sine, sine},
            rate,
            new int[] {0},
            sine.length,
            0,
            new Quality[] {Quality.GOOD},
            new int[1]);
    assertThat(thinned.compute(twice, new Workers(1))[0])
        .isEqualTo(row)
        .hasSize(thinned.columns(List.of("Fz", "Cz")).size());
  }
}
