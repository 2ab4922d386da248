package org.topofm.evaluate;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.stat.StatUtils;
import org.topofm.core.Groups;
import org.topofm.core.math.Quantiles;
import org.topofm.core.math.Seeds;

/**
 * Resamples of an evaluation's subjects, within their classes and, if it is scored by batch, their
 * batches. A subject brings all its classes, segments and repeats.
 *
 * <p>Resampling test subjects leaves out that other subjects would also have trained other models.
 * Where subjects change sides between folds, that about doubles the variance: Nadeau and Bengio's
 * (2003) factor for k folds is 1 + k / (k - 1), and Bates, Hastie and Tibshirani (2023) find the
 * same shortfall. So each resample's distance from the estimate is stretched.
 */
final class Bootstrap {
  static final int RESAMPLES = 1000;

  /** The root of Nadeau and Bengio's factor for five folds; for more it is a little lower. */
  private static final double REFIT = 1.5;

  private final Map<String, Integer> numbers = new HashMap<>();
  private final int[][] draws;
  private final double stretch;
  private final TDistribution student;

  Bootstrap(Predictions evaluation, long seed) {
    List<List<String>> strata = new ArrayList<>();
    Map<String, List<Prediction>> bySubject =
        Groups.sorted(evaluation.predictions(), Prediction::subject);
    Function<String, String> stratum =
        name -> cells(evaluation, requireNonNull(bySubject.get(name))).toString();
    strata.addAll(Groups.sorted(List.copyOf(bySubject.keySet()), stratum).values());
    strata.forEach(names -> names.forEach(name -> numbers.put(name, numbers.size())));
    draws = new int[RESAMPLES][numbers.size()];
    Random random = Seeds.random(seed);
    for (int[] times : draws) {
      int first = 0;
      for (List<String> names : strata) {
        for (int i = 0; i < names.size(); i++) {
          times[first + random.nextInt(names.size())]++;
        }
        first += names.size();
      }
    }
    // Resamples of n subjects have (n - 1) / n of the true variance, and Welch's degrees of
    // freedom.
    Map<String, Integer> sizes = new TreeMap<>();
    bySubject
        .values()
        .forEach(own -> cells(evaluation, own).forEach(cell -> sizes.merge(cell, 1, Integer::sum)));
    double[] n = sizes.values().stream().mapToDouble(size -> Math.max(2, size)).toArray();
    double resampled = Arrays.stream(n).map(size -> 1 / size).sum();
    double unbiased = Arrays.stream(n).map(size -> 1 / (size - 1)).sum();
    student =
        new TDistribution(
            resampled
                * resampled
                / Arrays.stream(n).map(size -> 1 / (size * size * (size - 1))).sum());
    stretch = (evaluation.refitted() ? REFIT : 1) * Math.sqrt(unbiased / resampled);
  }

  /** The classes that a subject is in, each with its fold if the folds are batches. */
  private static Set<String> cells(Predictions evaluation, List<Prediction> own) {
    boolean byBatch = evaluation.evaluation().byBatch();
    int repeat = own.get(0).repeat();
    Set<String> cells = new TreeSet<>();
    own.stream()
        .filter(each -> each.repeat() == repeat)
        .forEach(each -> cells.add(each.label() + (byBatch ? " " + each.fold() : "")));
    return cells;
  }

  /** An evaluation's measures: of each repeat, over all of them, and over all in each resample. */
  record Resampled(List<Measures> repeats, Measures observed, List<Measures> resamples) {
    double[] column(int position) {
      return resamples.stream().mapToDouble(each -> each.values()[position]).toArray();
    }
  }

  Resampled resample(Predictions evaluation, Level level) {
    List<List<Counter>> repeats = new ArrayList<>();
    for (Predictions repeat : evaluation.byRepeat()) {
      repeats.add(
          repeat.parts(level).stream().map(part -> new Counter(part, numbers::get)).toList());
    }
    int[] once = new int[numbers.size()];
    Arrays.fill(once, 1);
    List<Measures> own = measure(repeats, once);
    return new Resampled(
        own,
        Measures.mean(own),
        Stream.of(draws).map(times -> Measures.mean(measure(repeats, times))).toList());
  }

  private static List<Measures> measure(List<List<Counter>> repeats, int[] times) {
    List<Measures> all = new ArrayList<>();
    for (List<Counter> parts : repeats) {
      all.add(Measures.mean(parts.stream().map(part -> Measures.of(part.tally(times))).toList()));
    }
    return all;
  }

  /**
   * Resampled values, moved away from the estimate so that their percentiles make a true interval.
   * That is done on the arcsine scale, where a share's variance does not shrink towards its ends.
   */
  double[] widened(double value, double[] resampled, double floor) {
    double factor = stretch * student.inverseCumulativeProbability(0.975) / 1.96;
    double centre = angle(value, floor);
    return Arrays.stream(resampled)
        .map(each -> centre + factor * (angle(each, floor) - centre))
        .map(wide -> Math.sin(Math.max(0, Math.min(Math.PI / 2, wide))))
        .map(sine -> floor + (1 - floor) * sine * sine)
        .toArray();
  }

  /** The two-sided p-value of the gap between two shares, from their values in each resample. */
  double significance(double a, double b, double[] resampledA, double[] resampledB) {
    double[] gaps = new double[RESAMPLES];
    Arrays.setAll(gaps, i -> angle(resampledA[i], 0) - angle(resampledB[i], 0));
    double t = a == b ? 0 : Math.abs(angle(a, 0) - angle(b, 0)) / (stretch * deviation(gaps));
    return Double.isNaN(t) ? 1 : 2 * student.cumulativeProbability(-Math.min(t, 1e6));
  }

  private static double angle(double value, double floor) {
    return Math.asin(Math.sqrt(Math.max(0, Math.min(1, (value - floor) / (1 - floor)))));
  }

  /** A value with the middle 95% of its resamples, and never outside them. */
  static Estimate estimate(double value, double[] resampled) {
    double[] finite = Arrays.stream(resampled).filter(Double::isFinite).toArray();
    return new Estimate(
        value,
        Math.min(value, Quantiles.of(finite, 0.025)),
        Math.max(value, Quantiles.of(finite, 0.975)));
  }

  static double deviation(double[] values) {
    return Math.sqrt(StatUtils.variance(Arrays.stream(values).filter(Double::isFinite).toArray()));
  }
}
