package org.topofm.feature;

import java.util.List;
import java.util.stream.IntStream;

/** Six measures of a signal's complexity. */
final class NonlinearSet implements ChannelSet {
  private final Lyapunov lyapunov;
  private final CorrelationDimension correlation;
  private final ApproximateEntropy entropy;
  private final int higuchiSteps;

  NonlinearSet(FeatureOptions options) {
    lyapunov =
        new Lyapunov(
            options.whole("lyapunov-dimension"),
            options.whole("lyapunov-lag"),
            options.whole("lyapunov-steps"),
            options.whole("lyapunov-separation"));
    correlation =
        new CorrelationDimension(
            options.whole("correlation-embedding"), options.whole("correlation-lag"));
    entropy =
        new ApproximateEntropy(
            options.whole("entropy-dimension"), options.number("entropy-tolerance"));
    higuchiSteps = options.whole("higuchi-k");
  }

  @Override
  public String name() {
    return "nonlinear";
  }

  @Override
  public List<String> features() {
    return List.of(
        "lyapunov", "correlation-dimension", "hurst", "higuchi", "katz", "approximate-entropy");
  }

  @Override
  public String key() {
    return name()
        + List.of(
            lyapunov.dimension(),
            lyapunov.lag(),
            lyapunov.steps(),
            lyapunov.separation(),
            correlation.dimension(),
            correlation.lag(),
            entropy.dimension(),
            entropy.tolerance(),
            higuchiSteps);
  }

  @Override
  public int shortest() {
    return IntStream.of(
            32,
            2 * higuchiSteps,
            lyapunov.span() + 2 * lyapunov.separation() + 2,
            correlation.dimension() * correlation.lag() + 2,
            entropy.dimension() + 2)
        .max()
        .orElseThrow();
  }

  @Override
  public double[] of(double[] x, double rate) {
    double deviation = Moments.of(x).deviation();
    return new double[] {
      lyapunov.of(x),
      correlation.of(x, deviation),
      Fractals.hurst(x),
      Fractals.higuchi(x, higuchiSteps),
      Fractals.katz(x),
      entropy.of(x, deviation)
    };
  }
}
