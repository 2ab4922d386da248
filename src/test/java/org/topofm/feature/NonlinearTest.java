package org.topofm.feature;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NonlinearTest {
  private static final NonlinearSet SET = new NonlinearSet(FeatureOptions.DEFAULT);

  private static double[] noise(long seed, int length) {
    Random random = new Random(seed);
    return DoubleStream.generate(random::nextGaussian).limit(length).toArray();
  }

  /** Exact fractional Gaussian noise, by Hosking's recursion. */
  private static double[] fractionalNoise(double hurst, int length, long seed) {
    double[] covariance =
        IntStream.range(0, length)
            .mapToDouble(
                k ->
                    (Math.pow(k + 1, 2 * hurst)
                            - 2 * Math.pow(k, 2 * hurst)
                            + Math.pow(Math.abs(k - 1), 2 * hurst))
                        / 2)
            .toArray();
    double[] x = noise(seed, length);
    double[] weights = new double[length];
    double variance = 1;
    for (int t = 1; t < length; t++) {
      double partial = covariance[t];
      for (int k = 1; k < t; k++) {
        partial -= weights[k] * covariance[t - k];
      }
      double[] before = weights.clone();
      weights[t] = partial / variance;
      for (int k = 1; k < t; k++) {
        weights[k] -= weights[t] * before[t - k];
      }
      variance *= 1 - weights[t] * weights[t];
      x[t] *= Math.sqrt(variance);
      for (int k = 1; k <= t; k++) {
        x[t] += weights[k] * x[t - k];
      }
    }
    return x;
  }

  @Test
  void fastLoopsEqualThePlainOnesOnEveryKindOfSignal() {
    for (int seed = 0; seed < 60; seed++) {
      double[] x = noise(seed, 60 + 11 * seed);
      int kind = seed % 5;
      // Smooth, full of ties, spiky, far from zero, and with a flat stretch.
      if (kind == 0) {
        Arrays.parallelPrefix(x, Double::sum);
      }
      if (kind == 1) {
        Arrays.setAll(x, t -> Math.rint(2 * x[t]));
      }
      if (kind == 2) {
        x[17] = 1e4;
      }
      if (kind == 3) {
        Arrays.setAll(x, t -> 1e6 + 1e-2 * x[t]);
      }
      if (kind == 4) {
        Arrays.fill(x, 8, 40, 0.25);
      }
      assertThat(SET.of(x, 128))
          .as("seed " + seed)
          .containsExactly(PlainNonlinear.of(x), within(kind == 3 ? 1e-6 : 1e-10));
      int dimension = 1 + seed % 3;
      double deviation = Moments.of(x).deviation();
      assertThat(new Lyapunov(dimension, 3, 20, 10).of(x))
          .isCloseTo(PlainNonlinear.lyapunov(x, dimension, 3), within(1e-10));
      assertThat(new CorrelationDimension(dimension, 2).of(x, deviation))
          .isCloseTo(PlainNonlinear.correlation(x, dimension, 2), within(1e-10));
      assertThat(new ApproximateEntropy(dimension, 0.2).of(x, deviation))
          .isCloseTo(PlainNonlinear.entropy(x, dimension), within(1e-10));
    }
  }

  @Test
  void logisticMapDivergesAtLnTwo() {
    assertThat(
            new Lyapunov(2, 1, 5, 10)
                .of(DoubleStream.iterate(0.1234, x -> 4 * x * (1 - x)).limit(4000).toArray()))
        .isCloseTo(Math.log(2), within(0.02));
  }

  @Test
  void sineIsRegularAndOneDimensional() {
    double[] sine = IntStream.range(0, 3000).mapToDouble(t -> Math.sin(0.0731 * t)).toArray();
    assertThat(SET.of(sine, 128)[0]).isCloseTo(0, within(0.01));
    assertThat(new CorrelationDimension(2, 21).of(sine, Math.sqrt(0.5))).isCloseTo(1, within(0.03));
    assertThat(Fractals.higuchi(sine, 10)).isCloseTo(1, within(0.03));
    assertThat(Fractals.katz(IntStream.range(0, 100).asDoubleStream().toArray()))
        .isCloseTo(1, within(1e-12));
  }

  @Test
  void whiteNoiseFillsThePlane() {
    double[] values = SET.of(noise(3, 8192), 128);
    assertThat(values[1]).isCloseTo(2, within(0.05));
    assertThat(values[2]).isCloseTo(0.54, within(0.05));
    assertThat(values[3]).isCloseTo(2, within(0.02));
    // For independent samples it tends to the mean of -ln P(another lies within r). A wide r keeps
    // self-matches from biasing it.
    NormalDistribution normal = new NormalDistribution();
    double limit =
        -IntStream.range(-500, 500)
            .mapToDouble(i -> i / 100.0)
            .map(x -> normal.density(x) * Math.log(normal.probability(x - 0.5, x + 0.5)) / 100)
            .sum();
    assertThat(new ApproximateEntropy(2, 0.5).of(noise(3, 8192), 1)).isCloseTo(limit, within(0.04));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.3, 0.5, 0.8})
  void fractionalBrownianMotionHasItsExponent(double hurst) {
    double[] x = fractionalNoise(hurst, 4096, 5);
    // Rescaled range without a small-sample correction leans towards 0.7.
    assertThat(Fractals.hurst(x)).isCloseTo(hurst, within(0.11));
    Arrays.parallelPrefix(x, Double::sum);
    assertThat(Fractals.higuchi(x, 10)).isCloseTo(2 - hurst, within(0.04));
  }
}
