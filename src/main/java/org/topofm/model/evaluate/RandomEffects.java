package org.topofm.model.evaluate;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.descriptive.moment.Mean;
import org.apache.commons.math3.stat.descriptive.moment.Variance;
import org.apache.commons.math3.util.MathArrays;

/**
 * The mean of an effect that differs from cohort to cohort. The variance between cohorts is
 * DerSimonian and Laird's (1986). The interval is Hartung and Knapp's (2001), never narrower than
 * the plain one (Röver, Knapp and Friede, 2015), which keeps its level with few and unequal
 * cohorts.
 *
 * @param p two-sided, against a mean of zero
 * @param spread the standard deviation of the true effect between cohorts
 * @param weights each cohort's share
 */
public record RandomEffects(Estimate mean, double p, double spread, double[] weights) {
  private static final double WIDTH_IN_ERRORS = 2 * 1.959964;

  /**
   * Two perfect scores differ by 0 in every resample, which must not outweigh all other cohorts.
   */
  private static final double LEAST_ERROR = 0.005;

  /** Pools the differences of two or more cohorts, whose errors follow from their intervals. */
  public static RandomEffects of(List<Estimate> differences) {
    int freedom = differences.size() - 1;
    double[] values = differences.stream().mapToDouble(Estimate::value).toArray();
    double[] variances =
        differences.stream()
            .mapToDouble(
                each -> Math.max(LEAST_ERROR, (each.high() - each.low()) / WIDTH_IN_ERRORS))
            .map(error -> error * error)
            .toArray();
    double[] fixed = Arrays.stream(variances).map(variance -> 1 / variance).toArray();
    double total = StatUtils.sum(fixed);
    double between =
        Math.max(0, (scatter(values, fixed) - freedom) / (total - StatUtils.sumSq(fixed) / total));
    double[] weights = Arrays.stream(variances).map(variance -> 1 / (variance + between)).toArray();
    double mean = new Mean().evaluate(values, weights);
    double error =
        Math.sqrt(Math.max(1, scatter(values, weights) / freedom) / StatUtils.sum(weights));
    TDistribution t = new TDistribution(freedom);
    double reach = t.inverseCumulativeProbability(0.975) * error;
    return new RandomEffects(
        new Estimate(mean, Math.max(-1, mean - reach), Math.min(1, mean + reach)),
        2 * t.cumulativeProbability(-Math.abs(mean) / error),
        Math.sqrt(between),
        MathArrays.normalizeArray(weights, 1));
  }

  /** The weighted sum of squares around the weighted mean. */
  private static double scatter(double[] values, double[] weights) {
    return new Variance(false).evaluate(values, weights) * StatUtils.sum(weights);
  }
}
