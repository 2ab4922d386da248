package org.topofm.feature;

import java.util.Arrays;
import java.util.List;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.topofm.feature.signal.Filter;
import org.topofm.feature.signal.Resampler;
import org.topofm.input.cohort.SyntheticCohort;

/**
 * The six nonlinear features of five seconds of filtered synthetic EEG, fast and as plain loops.
 */
@State(Scope.Thread)
public class NonlinearBenchmark {
  @Param({"640", "5000"})
  public int samples;

  private final NonlinearSet set = new NonlinearSet(FeatureOptions.DEFAULT);
  private List<double[]> segments;
  private int next;

  @Setup
  public void prepare() {
    double rate = samples / 5.0;
    segments =
        Arrays.stream(new SyntheticCohort(1, 15, 1, 0, 0).signals(0))
            .map(
                x ->
                    Arrays.copyOfRange(
                        Filter.butterworth(4, 0.5, 50, rate)
                            .zeroPhase(new Resampler(128, rate).apply(x)),
                        samples,
                        2 * samples))
            .toList();
  }

  @Benchmark
  public double[] fast() {
    return set.of(segments.get(next++ % segments.size()), samples / 5.0);
  }

  @Benchmark
  public double[] plain() {
    return PlainNonlinear.of(segments.get(next++ % segments.size()));
  }
}
