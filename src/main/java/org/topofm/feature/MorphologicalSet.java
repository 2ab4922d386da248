package org.topofm.feature;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.topofm.core.math.Quantiles;

/**
 * The 18 amplitude statistics of Maniruzzaman et al.: the time set, areas, quartiles and energy.
 */
final class MorphologicalSet implements ChannelSet {
  private final TimeSet time = new TimeSet();

  @Override
  public String name() {
    return "morphological";
  }

  @Override
  public List<String> features() {
    return Stream.concat(
            time.features().stream(),
            Stream.of(
                "absolute-amplitude",
                "positive-area",
                "negative-area",
                "total-area",
                "mean",
                "median",
                "q1",
                "q3",
                "std",
                "variation",
                "energy",
                "power"))
        .toList();
  }

  @Override
  public double[] of(double[] x, double rate) {
    double[] sorted = x.clone();
    Arrays.sort(sorted);
    double positive = Arrays.stream(x).filter(value -> value > 0).sum();
    double negative = Arrays.stream(x).filter(value -> value < 0).sum();
    Moments moments = Moments.of(x);
    double deviation = Math.sqrt(moments.sampleVariance());
    double energy = Series.energy(x);
    return DoubleStream.concat(
            Arrays.stream(time.of(x, rate)),
            DoubleStream.of(
                Math.max(-sorted[0], sorted[x.length - 1]),
                positive,
                negative,
                positive + negative,
                moments.mean(),
                Quantiles.of(sorted, 0.5),
                Quantiles.of(sorted, 0.25),
                Quantiles.of(sorted, 0.75),
                deviation,
                deviation / moments.mean(),
                energy,
                energy / x.length))
        .toArray();
  }
}
