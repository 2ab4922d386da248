package org.topofm.model.evaluate;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.topofm.input.cohort.Level;

/** The 95% intervals of an evaluation's metrics. */
public final class Intervals {
  private final Bootstrap bootstrap;
  private final Bootstrap.Resampled resampled;
  private final Tally subjects;

  private Intervals(Predictions evaluation, Level level, boolean refitted, long seed) {
    bootstrap = new Bootstrap(evaluation, refitted, seed);
    resampled = bootstrap.resample(evaluation, level);
    subjects = evaluation.tally();
  }

  /** An evaluation's metrics at one level, with their intervals. */
  public static Result of(Predictions all, Level level, long seed) {
    return of(all, level, all.scored().refitted(), seed);
  }

  static Result of(Predictions all, Level level, boolean refitted, long seed) {
    Predictions evaluation = all.scored();
    Intervals intervals = new Intervals(evaluation, level, refitted, seed);
    List<Estimate> recalls = intervals.byClass(intervals::recall);
    int n =
        (int)
            Math.round(
                evaluation.repeats(level).stream().mapToInt(List::size).average().orElseThrow());
    return new Result(
        evaluation.evaluation(),
        level,
        n,
        evaluation.subjects().size(),
        Stream.of(Metric.values())
            .map(metric -> intervals.of(metric, recalls))
            .map(intervals::measured)
            .toList(),
        recalls.stream().map(intervals::measured).toList(),
        intervals.resampled.repeats().stream()
            .map(each -> Arrays.copyOf(each.values(), Measures.METRICS))
            .toList());
  }

  /** One subject alone gives no interval over subjects. */
  private Estimate measured(Estimate estimate) {
    return bootstrap.varies ? estimate : Estimate.bare(estimate.value());
  }

  private Estimate of(Metric metric, List<Estimate> recalls) {
    Estimate plain = widened(metric.position(), metric.floor(), metric.weights(subjects));
    boolean two = recalls.size() == 2;
    if (metric == Metric.BALANCED_ACCURACY || (metric == Metric.SENSITIVITY && !two)) {
      plain =
          withinMeanOf(
              recalls, withPerfectClasses(plain, recalls, k -> 1.0 / subjects.present().size()));
    } else if (metric == Metric.AUC && !two) {
      plain = withinMeanOf(byClass(this::auc), plain);
    } else if (metric == Metric.ACCURACY && plain.value() > 0 && plain.value() < 1) {
      plain = withPerfectClasses(plain, recalls, k -> counts(k).members() / subjects.total());
    }
    return bounded(plain, metric.slack.applyAsDouble(subjects), metric.floor());
  }

  private List<Estimate> byClass(IntFunction<Estimate> estimate) {
    return IntStream.range(0, subjects.classes().size()).mapToObj(estimate).toList();
  }

  private Estimate recall(int label) {
    return bounded(
        widened(Measures.METRICS + label, 0, k -> k == label ? 1 : 0),
        Slack.ofShare(counts(label).members()),
        0);
  }

  private Estimate auc(int label) {
    IntToDoubleFunction weights = k -> k == label ? counts(label).others() : counts(k).members();
    return bounded(
        widened(Measures.METRICS + subjects.classes().size() + label, 0, weights),
        Slack.ofAuc(counts(label)),
        0);
  }

  private Counts counts(int label) {
    return subjects.classes().get(label);
  }

  private Estimate widened(int position, double floor, IntToDoubleFunction weightOfClass) {
    double value = resampled.observed().values()[position];
    return Bootstrap.estimate(
        value, bootstrap.widened(value, resampled.column(position), floor, weightOfClass));
  }

  /** No interval ends nearer to a limit than that of a perfect score, or of the worst. */
  private static Estimate bounded(Estimate plain, double slack, double floor) {
    double reach = (1 - floor) * slack;
    return new Estimate(
        plain.value(), Math.min(plain.low(), 1 - reach), Math.max(plain.high(), floor + reach));
  }

  /**
   * A mean over classes reaches no further than the mean of their bounds. So a tiny class, of which
   * nothing is known, takes only its own share of the interval.
   */
  private static Estimate withinMeanOf(List<Estimate> classes, Estimate plain) {
    List<Estimate> known = classes.stream().filter(Estimate::known).toList();
    double low = known.stream().mapToDouble(Estimate::low).average().orElse(Double.NaN);
    double high = known.stream().mapToDouble(Estimate::high).average().orElse(Double.NaN);
    return Double.isNaN(low + high)
        ? plain
        : new Estimate(
            plain.value(),
            Math.min(plain.value(), Math.max(plain.low(), low)),
            Math.max(plain.value(), Math.min(plain.high(), high)));
  }

  /** A class that is all right or all wrong does not vary in resamples; this adds its doubt. */
  private static Estimate withPerfectClasses(
      Estimate plain, List<Estimate> recalls, IntToDoubleFunction share) {
    double below = plain.value() - plain.low();
    double above = plain.high() - plain.value();
    for (int k = 0; k < recalls.size(); k++) {
      Estimate recall = recalls.get(k);
      below =
          Math.hypot(below, recall.value() == 1 ? share.applyAsDouble(k) * (1 - recall.low()) : 0);
      above = Math.hypot(above, recall.value() == 0 ? share.applyAsDouble(k) * recall.high() : 0);
    }
    return new Estimate(
        plain.value(), Math.max(0, plain.value() - below), Math.min(1, plain.value() + above));
  }
}
