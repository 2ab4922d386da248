package org.topofm.evaluate;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.topofm.core.math.Quantiles;
import org.topofm.core.math.Seeds;

/**
 * Percentile intervals from resampling subjects within their classes. A subject brings all its
 * segments and repeats.
 */
public final class Bootstrap {
  private static final int RESAMPLES = 1000;

  private final Map<String, Integer> numbers = new HashMap<>();
  private final int[][] draws;

  /** Draws resamples of the subjects of {@code predictions}. */
  Bootstrap(List<Prediction> predictions, long seed) {
    Map<Integer, Set<String>> byClass =
        predictions.stream()
            .collect(
                Collectors.groupingBy(
                    Prediction::label,
                    TreeMap::new,
                    Collectors.mapping(
                        Prediction::subject, Collectors.toCollection(TreeSet::new))));
    byClass.values().forEach(names -> names.forEach(name -> numbers.put(name, numbers.size())));
    draws = new int[RESAMPLES][numbers.size()];
    Random random = Seeds.random(seed);
    for (int[] times : draws) {
      int first = 0;
      for (Set<String> names : byClass.values()) {
        for (int i = 0; i < names.size(); i++) {
          times[first + random.nextInt(names.size())]++;
        }
        first += names.size();
      }
    }
  }

  /** An outcome's metrics at one level, with their intervals. */
  public static TrialMetrics result(TrialPredictions outcome, String level, long seed) {
    List<List<Prediction>> repeats = outcome.repeats(level);
    Bootstrap bootstrap = new Bootstrap(outcome.predictions(), seed);
    List<double[]> own = repeats.stream().map(Metrics::of).toList();
    double[][] resampled = bootstrap.resample(repeats);
    // A perfect score resamples to itself, so its interval comes from the binomial bound for this
    // many subjects.
    double bound = Math.pow(0.025, 1.0 / bootstrap.numbers.size());
    List<Estimate> metrics =
        IntStream.range(0, resampled.length)
            .mapToObj(
                m -> {
                  Estimate estimate = estimate(mean(own, m), resampled[m]);
                  return estimate.low() >= 1
                      ? new Estimate(1, bound, 1)
                      : estimate.high() <= 0 ? new Estimate(0, 0, 1 - bound) : estimate;
                })
            .toList();
    return new TrialMetrics(
        outcome.trial(),
        level,
        (int) Math.round(repeats.stream().mapToInt(List::size).average().orElseThrow()),
        metrics,
        own);
  }

  /** For each metric, its mean over the repeats in each resample. */
  double[][] resample(List<List<Prediction>> repeats) {
    List<Metrics> metrics =
        repeats.stream()
            .map(repeat -> new Metrics(repeat, name -> requireNonNull(numbers.get(name))))
            .toList();
    double[][] values = new double[Metrics.NAMES.size()][RESAMPLES];
    for (int b = 0; b < RESAMPLES; b++) {
      int[] times = draws[b];
      List<double[]> each = metrics.stream().map(repeat -> repeat.weighted(times)).toList();
      for (int m = 0; m < values.length; m++) {
        values[m][b] = mean(each, m);
      }
    }
    return values;
  }

  static Estimate estimate(double value, double[] resampled) {
    double[] sorted = Arrays.stream(resampled).filter(Double::isFinite).sorted().toArray();
    return new Estimate(value, Quantiles.of(sorted, 0.025), Quantiles.of(sorted, 0.975));
  }

  /** One metric's mean over the repeats in which it is defined. */
  static double mean(List<double[]> repeats, int metric) {
    return repeats.stream()
        .mapToDouble(values -> values[metric])
        .filter(Double::isFinite)
        .average()
        .orElse(Double.NaN);
  }

  static double deviation(double[] values) {
    return Math.sqrt(StatUtils.variance(Arrays.stream(values).filter(Double::isFinite).toArray()));
  }
}
