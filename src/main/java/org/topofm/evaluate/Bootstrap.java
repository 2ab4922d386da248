package org.topofm.evaluate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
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
    Map<Integer, Set<String>> byClass = new TreeMap<>();
    for (Prediction each : predictions) {
      byClass.computeIfAbsent(each.label(), label -> new TreeSet<>()).add(each.subject());
    }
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

  /** A trial's metrics at one level, with their intervals. */
  public static TrialMetrics metrics(TrialPredictions trial, Level level, long seed) {
    List<List<Prediction>> repeats = trial.repeats(level);
    Bootstrap bootstrap = new Bootstrap(trial.predictions(), seed);
    List<double[]> own = bootstrap.observed(repeats);
    double[][] resampled = bootstrap.resample(repeats);
    // A perfect score resamples to itself, so it takes the binomial bound for this many subjects.
    double bound = Math.pow(0.025, 1.0 / bootstrap.numbers.size());
    List<Estimate> metrics = new ArrayList<>();
    for (int m = 0; m < resampled.length; m++) {
      Estimate plain = estimate(mean(own, m), resampled[m]);
      metrics.add(
          plain.low() >= 1
              ? new Estimate(1, bound, 1)
              : plain.high() <= 0 ? new Estimate(0, 0, 1 - bound) : plain);
    }
    int n = (int) Math.round(repeats.stream().mapToInt(List::size).average().orElseThrow());
    return new TrialMetrics(trial.trial(), level, n, metrics, own);
  }

  /** Each repeat's metrics with every subject taken once. */
  List<double[]> observed(List<List<Prediction>> repeats) {
    int[] once = new int[numbers.size()];
    Arrays.fill(once, 1);
    return counters(repeats).stream().map(repeat -> Metric.all(repeat.tally(once))).toList();
  }

  /** For each metric, its mean over the repeats in each resample. */
  double[][] resample(List<List<Prediction>> repeats) {
    List<Counter> counters = counters(repeats);
    double[][] values = new double[Metric.values().length][RESAMPLES];
    for (int b = 0; b < RESAMPLES; b++) {
      int[] times = draws[b];
      List<double[]> each = counters.stream().map(c -> Metric.all(c.tally(times))).toList();
      for (int m = 0; m < values.length; m++) {
        values[m][b] = mean(each, m);
      }
    }
    return values;
  }

  private List<Counter> counters(List<List<Prediction>> repeats) {
    return repeats.stream().map(repeat -> new Counter(repeat, numbers::get)).toList();
  }

  static Estimate estimate(double value, double[] resampled) {
    double[] finite = Arrays.stream(resampled).filter(Double::isFinite).toArray();
    return new Estimate(value, Quantiles.of(finite, 0.025), Quantiles.of(finite, 0.975));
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
