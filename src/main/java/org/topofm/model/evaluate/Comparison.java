package org.topofm.model.evaluate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.util.MathArrays;
import org.topofm.input.cohort.Level;

/**
 * The first evaluation less the second, on the same subjects and the same resamples of them.
 *
 * @param p two-sided, from the difference over its standard error; see {@link Bootstrap}. It is NaN
 *     for the trials of one subject, which have no interval either.
 * @param adjusted {@code p} after Holm's correction for the comparisons of this protocol and metric
 * @param family how many those are
 */
public record Comparison(
    Evaluation first,
    Evaluation second,
    Level level,
    Metric metric,
    int subjects,
    Estimate difference,
    double p,
    double adjusted,
    int family) {
  public static final String NO_DIFFERENCE = "no difference shown";

  /**
   * The differences in AUC and in plain and balanced accuracy, not yet corrected. Empty if the two
   * share no subject of some class.
   */
  public static List<Comparison> of(Predictions first, Predictions second, long seed) {
    Set<String> shared = first.scored().subjects();
    shared.retainAll(second.scored().subjects());
    Predictions a = first.scored().only(shared);
    Predictions b = second.scored().only(shared);
    if (a.classes() < Math.max(2, first.classes())) {
      return List.of();
    }
    Level level = first.evaluation().level();
    Bootstrap bootstrap = new Bootstrap(a, a.refitted(), seed);
    Bootstrap.Resampled ofA = bootstrap.resample(a, level);
    Bootstrap.Resampled ofB = bootstrap.resample(b, level);
    Tally subjects = a.tally();
    List<Comparison> comparisons = new ArrayList<>();
    for (Metric metric : List.of(Metric.AUC, Metric.ACCURACY, Metric.BALANCED_ACCURACY)) {
      double x = ofA.observed().get(metric);
      double y = ofB.observed().get(metric);
      double[] xs = ofA.column(metric.position());
      double[] ys = ofB.column(metric.position());
      IntToDoubleFunction weights = metric.weights(subjects);
      Estimate plain =
          Bootstrap.estimate(
              x - y,
              MathArrays.ebeSubtract(
                  bootstrap.widened(x, xs, 0, weights), bootstrap.widened(y, ys, 0, weights)));
      // Near the ceiling the resamples hardly vary, yet either score may be as low as a perfect
      // one's bound.
      double bound = 1 - metric.slack.applyAsDouble(subjects);
      Estimate gap =
          new Estimate(x - y, Math.min(plain.low(), bound - y), Math.max(plain.high(), x - bound));
      double p = bootstrap.varies ? bootstrap.significance(x, y, xs, ys, weights) : Double.NaN;
      comparisons.add(
          new Comparison(
              a.evaluation(),
              b.evaluation(),
              level,
              metric,
              shared.size(),
              bootstrap.varies ? gap : Estimate.bare(x - y),
              p,
              p,
              1));
    }
    return comparisons;
  }

  /** Applies Holm's (1979) correction within each protocol and metric, and keeps the order. */
  public static List<Comparison> corrected(List<Comparison> all) {
    return all.stream().map(one -> one.among(all)).toList();
  }

  /** This comparison, corrected for those of {@code all} that have its protocol and metric. */
  public Comparison among(List<Comparison> all) {
    double[] related =
        all.stream()
            .filter(each -> each.metric == metric && each.first.beside(first))
            .mapToDouble(Comparison::p)
            .toArray();
    return new Comparison(
        first, second, level, metric, subjects, difference, p, holm(p, related), related.length);
  }

  /** One p-value of a family after Holm's correction. */
  private static double holm(double p, double[] family) {
    double[] sorted = Arrays.stream(family).sorted().toArray();
    double holm = p;
    for (int rank = 0; rank < sorted.length && sorted[rank] <= p; rank++) {
      holm = Math.max(holm, Math.min(1, (sorted.length - rank) * sorted[rank]));
    }
    return holm;
  }

  /** 1 or -1 if the interval leaves out zero and the corrected p-value is below 0.05; else 0. */
  public int shown() {
    return adjusted >= 0.05 ? 0 : difference.low() > 0 ? 1 : difference.high() < 0 ? -1 : 0;
  }

  /**
   * About the smallest gap, in the direction of this one, that would have been shown: the
   * interval's reach towards zero, grown for the correction, or what the p-value asks for if that
   * is more.
   */
  public double smallestGap() {
    NormalDistribution normal = new NormalDistribution(null, 0, 1);
    double needed = -normal.inverseCumulativeProbability(0.025 / family);
    double gap = difference.value();
    double reach = gap >= 0 ? gap - difference.low() : difference.high() - gap;
    double byTest =
        p > 0 && p < 0.5 ? Math.abs(gap) * needed / -normal.inverseCumulativeProbability(p / 2) : 0;
    return Math.max(reach * needed / 1.959964, byTest);
  }

  public String verdict() {
    return shown() == 0 ? NO_DIFFERENCE : shown() > 0 ? "first is better" : "second is better";
  }
}
