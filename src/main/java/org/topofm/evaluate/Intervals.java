package org.topofm.evaluate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/** The 95% intervals of an evaluation's metrics. */
public final class Intervals {
  private Intervals() {}

  /** An evaluation's metrics at one level, with their intervals. */
  public static Result of(Predictions evaluation, Level level, long seed) {
    Bootstrap bootstrap = new Bootstrap(evaluation, seed);
    Bootstrap.Resampled resampled = bootstrap.resample(evaluation, level);
    double[] values = resampled.observed().values();
    Tally subjects = Tally.of(evaluation.repeats(Level.SUBJECT).get(0));
    List<Estimate> recalls = new ArrayList<>();
    for (Counts counts : subjects.classes()) {
      int at = Measures.METRICS + recalls.size();
      Estimate plain =
          Bootstrap.estimate(values[at], bootstrap.widened(values[at], resampled.column(at), 0));
      recalls.add(bounded(plain, counts.members(), 0));
    }
    List<Estimate> metrics = new ArrayList<>();
    for (Metric metric : Metric.values()) {
      int at = metric.position();
      Estimate plain =
          Bootstrap.estimate(
              values[at], bootstrap.widened(values[at], resampled.column(at), metric.floor()));
      if (metric == Metric.BALANCED_ACCURACY) {
        plain = withPerfectClasses(plain, recalls, k -> 1.0 / recalls.size());
      } else if (metric == Metric.ACCURACY && plain.value() > 0 && plain.value() < 1) {
        plain =
            withPerfectClasses(
                plain, recalls, k -> subjects.classes().get(k).members() / subjects.total());
      }
      metrics.add(bounded(plain, metric.count.applyAsDouble(subjects), metric.floor()));
    }
    int n =
        (int)
            Math.round(
                evaluation.repeats(level).stream().mapToInt(List::size).average().orElseThrow());
    List<double[]> repeats =
        resampled.repeats().stream()
            .map(each -> Arrays.copyOf(each.values(), Measures.METRICS))
            .toList();
    return new Result(evaluation.evaluation(), level, n, metrics, recalls, repeats);
  }

  /**
   * A perfect score resamples to itself. So no interval ends nearer to a limit than the exact
   * (Clopper and Pearson) bound for all or none of {@code count} subjects.
   */
  private static Estimate bounded(Estimate plain, double count, double floor) {
    double slack = (1 - floor) * (1 - Math.pow(0.025, 1 / count));
    return new Estimate(
        plain.value(), Math.min(plain.low(), 1 - slack), Math.max(plain.high(), floor + slack));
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
