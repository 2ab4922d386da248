package org.topofm.feature;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.regression.SimpleRegression;

/** Small statistics that several sets share. */
final class Series {
  /** The suffixes of {@link #summary}. */
  static final List<String> SUMMARY = List.of("entropy", "mean", "variance", "energy");

  private Series() {}

  static double[] differences(double[] x) {
    double[] d = new double[x.length - 1];
    Arrays.setAll(d, i -> x[i + 1] - x[i]);
    return d;
  }

  static double energy(double[] x) {
    double sum = 0;
    for (double value : x) {
      sum += value * value;
    }
    return sum;
  }

  /** Shannon's entropy, in bits, of each sample's share of the energy. */
  static double energyEntropy(double[] x) {
    double energy = energy(x);
    double sum = 0;
    for (double value : x) {
      double share = value * value / energy;
      if (share > 0) {
        sum -= share * Math.log(share);
      }
    }
    return sum / Math.log(2);
  }

  /** The entropy, mean, sample variance and energy of each part, one part after another. */
  static double[] summary(List<double[]> parts) {
    return parts.stream()
        .flatMapToDouble(
            part -> {
              Moments moments = Moments.of(part);
              return DoubleStream.of(
                  energyEntropy(part), moments.mean(), moments.sampleVariance(), energy(part));
            })
        .toArray();
  }

  /** Every prefix joined to every suffix by a hyphen. */
  static List<String> names(Stream<String> prefixes, List<String> suffixes) {
    return prefixes
        .flatMap(prefix -> suffixes.stream().map(suffix -> prefix + "-" + suffix))
        .toList();
  }

  static double range(double[] x) {
    DoubleSummaryStatistics extremes = Arrays.stream(x).summaryStatistics();
    return extremes.getMax() - extremes.getMin();
  }

  /** The least-squares slope over the points whose {@code y} is finite; NaN for fewer than two. */
  static double slope(int count, IntToDoubleFunction x, IntToDoubleFunction y) {
    SimpleRegression line = new SimpleRegression();
    for (int i = 0; i < count; i++) {
      double value = y.applyAsDouble(i);
      if (Double.isFinite(value)) {
        line.addData(x.applyAsDouble(i), value);
      }
    }
    return line.getSlope();
  }
}
