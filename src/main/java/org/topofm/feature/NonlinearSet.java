package org.topofm.feature;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Six measures of a signal's complexity. */
final class NonlinearSet implements ChannelSet {
  private final Lyapunov lyapunov;
  private final CorrelationDimension correlation;
  private final ApproximateEntropy entropy;
  private final int higuchiSteps;
  private final Map<String, ToDoubleFunction<double[]>> measures = new LinkedHashMap<>();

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
    measures.put("lyapunov", lyapunov::of);
    measures.put("correlation-dimension", x -> correlation.of(x, Moments.of(x).deviation()));
    measures.put("hurst", Fractals::hurst);
    measures.put("higuchi", x -> Fractals.higuchi(x, higuchiSteps));
    measures.put("katz", Fractals::katz);
    measures.put("approximate-entropy", x -> entropy.of(x, Moments.of(x).deviation()));
  }

  @Override
  public String name() {
    return "nonlinear";
  }

  @Override
  public List<String> features() {
    return List.copyOf(measures.keySet());
  }

  @Override
  public List<FeatureSet> parts() {
    return measures.entrySet().stream()
        .<FeatureSet>map(
            each ->
                new ChannelPart(
                    this,
                    each.getKey(),
                    List.of(each.getKey()),
                    (x, rate) -> new double[] {each.getValue().applyAsDouble(x)}))
        .toList();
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
    return measures.values().stream().mapToDouble(measure -> measure.applyAsDouble(x)).toArray();
  }
}
