package org.topofm.evaluate;

import java.util.List;

/**
 * The metrics of one trial at one level.
 *
 * @param n the subjects or segments that a repeat tests
 * @param metrics the mean over repeats, in the order of {@link Metrics#NAMES}
 * @param repeats each repeat's own metrics
 */
public record TrialMetrics(
    Trial trial, String level, int n, List<Estimate> metrics, List<double[]> repeats) {
  public Estimate accuracy() {
    return metrics.get(Metrics.ACCURACY);
  }

  public Estimate auc() {
    return metrics.get(Metrics.AUC);
  }

  /** A metric's sample standard deviation over the repeats; 0 for one repeat. */
  public double spread(int metric) {
    return Bootstrap.deviation(repeats.stream().mapToDouble(values -> values[metric]).toArray());
  }
}
