package org.topofm.model.evaluate;

import java.util.List;
import org.topofm.input.cohort.Level;

/**
 * The metrics of one evaluation at one level.
 *
 * @param n the subjects, trials or segments that a repeat tests
 * @param subjects how many people those are of; 0 in a study of an earlier release
 * @param metrics the mean over repeats, in the order of {@link Metric}
 * @param recalls the share of each class that is found
 * @param repeats each repeat's own metrics
 */
public record Result(
    Evaluation evaluation,
    Level level,
    int n,
    int subjects,
    List<Estimate> metrics,
    List<Estimate> recalls,
    List<double[]> repeats) {
  public Protocol protocol() {
    return evaluation.protocol();
  }

  public Estimate get(Metric metric) {
    return metrics.get(metric.position());
  }

  public Estimate balanced() {
    return get(Metric.BALANCED_ACCURACY);
  }

  public Estimate accuracy() {
    return get(Metric.ACCURACY);
  }

  public Estimate auc() {
    return get(Metric.AUC);
  }

  /** A metric's sample standard deviation over the repeats; 0 for one repeat. */
  public double spread(Metric metric) {
    return Bootstrap.deviation(
        repeats.stream().mapToDouble(values -> values[metric.position()]).toArray());
  }
}
