package org.topofm.evaluate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.apache.commons.math3.util.MathArrays;

/**
 * The first evaluation less the second, on the same subjects and the same resamples of them.
 *
 * @param p two-sided, from the difference over its standard error; see {@link Bootstrap}
 * @param adjusted {@code p} after Holm's correction for the comparisons of this protocol and metric
 */
public record Comparison(
    Evaluation first,
    Evaluation second,
    Level level,
    Metric metric,
    int subjects,
    Estimate difference,
    double p,
    double adjusted) {
  public static final String NO_DIFFERENCE = "no difference shown";

  /**
   * The differences in AUC and in plain and balanced accuracy, not yet corrected. Empty if the two
   * share no subject of some class.
   */
  public static List<Comparison> of(Predictions first, Predictions second, long seed) {
    Set<String> shared = first.subjects();
    shared.retainAll(second.subjects());
    Predictions a = first.only(shared);
    Predictions b = second.only(shared);
    if (a.predictions().stream().map(Prediction::label).distinct().count()
        < Math.max(2, first.predictions().get(0).scores().length)) {
      return List.of();
    }
    Level level = first.evaluation().level();
    Bootstrap bootstrap = new Bootstrap(a, seed);
    Bootstrap.Resampled ofA = bootstrap.resample(a, level);
    Bootstrap.Resampled ofB = bootstrap.resample(b, level);
    List<Comparison> comparisons = new ArrayList<>();
    for (Metric metric : List.of(Metric.AUC, Metric.ACCURACY, Metric.BALANCED_ACCURACY)) {
      double x = ofA.observed().get(metric);
      double y = ofB.observed().get(metric);
      double[] xs = ofA.column(metric.position());
      double[] ys = ofB.column(metric.position());
      double[] gaps =
          MathArrays.ebeSubtract(bootstrap.widened(x, xs, 0), bootstrap.widened(y, ys, 0));
      double p = bootstrap.significance(x, y, xs, ys);
      Estimate gap = Bootstrap.estimate(x - y, gaps);
      comparisons.add(
          new Comparison(a.evaluation(), b.evaluation(), level, metric, shared.size(), gap, p, p));
    }
    return comparisons;
  }

  /** Applies Holm's (1979) correction within each protocol and metric, and keeps the order. */
  public static List<Comparison> corrected(List<Comparison> all) {
    return all.stream().map(one -> one.among(all)).toList();
  }

  /** This comparison, corrected for those of {@code all} that have its protocol and metric. */
  public Comparison among(List<Comparison> all) {
    double[] family =
        all.stream()
            .filter(each -> each.metric == metric && each.first.protocol().equals(first.protocol()))
            .mapToDouble(Comparison::p)
            .toArray();
    return new Comparison(first, second, level, metric, subjects, difference, p, holm(p, family));
  }

  /** One p-value of a family after Holm's correction. */
  private static double holm(double p, double[] family) {
    double[] sorted = Arrays.stream(family).sorted().toArray();
    double holm = 0;
    for (int rank = 0; rank < sorted.length && sorted[rank] <= p; rank++) {
      holm = Math.max(holm, Math.min(1, (sorted.length - rank) * sorted[rank]));
    }
    return holm;
  }

  /** 1 or -1 if the interval leaves out zero and the corrected p-value is below 0.05; else 0. */
  public int shown() {
    return adjusted >= 0.05 ? 0 : difference.low() > 0 ? 1 : difference.high() < 0 ? -1 : 0;
  }

  public String verdict() {
    return shown() == 0 ? NO_DIFFERENCE : shown() > 0 ? "first is better" : "second is better";
  }
}
