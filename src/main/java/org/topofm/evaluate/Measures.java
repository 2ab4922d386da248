package org.topofm.evaluate;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;

/** Every metric, and then each class's recall, of some predictions. NaN marks an undefined one. */
record Measures(double[] values) {
  static final int METRICS = Metric.values().length;

  static Measures of(Tally tally) {
    DoubleStream metrics =
        Stream.of(Metric.values()).mapToDouble(metric -> metric.formula.applyAsDouble(tally));
    return new Measures(
        DoubleStream.concat(metrics, tally.classes().stream().mapToDouble(Counts::recall))
            .toArray());
  }

  /** The mean over batches or repeats, each value over those in which it is defined. */
  static Measures mean(List<Measures> parts) {
    if (parts.size() == 1) {
      return parts.get(0);
    }
    double[] mean = new double[parts.get(0).values.length];
    Arrays.setAll(
        mean,
        m ->
            parts.stream()
                .mapToDouble(part -> part.values[m])
                .filter(Double::isFinite)
                .average()
                .orElse(Double.NaN));
    // A batch of one class has no balanced accuracy, but its recall counts towards the whole's.
    mean[Metric.BALANCED_ACCURACY.position()] =
        StatUtils.mean(mean, METRICS, mean.length - METRICS);
    return new Measures(mean);
  }

  double get(Metric metric) {
    return values[metric.position()];
  }
}
