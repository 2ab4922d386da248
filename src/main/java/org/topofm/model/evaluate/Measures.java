package org.topofm.model.evaluate;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.topofm.input.cohort.Level;

/**
 * Every metric of some predictions, then each class's recall, and then each class's AUC against the
 * rest. NaN marks an undefined one.
 */
record Measures(double[] values) {
  static final int METRICS = Metric.values().length;

  /**
   * Gives the measures of one repeat with each subject taken {@code times[subject]} times: the mean
   * over its parts. Subjects count the same, and batches by their size.
   */
  static Function<int[], Measures> resampler(
      Predictions repeat, Level level, ToIntFunction<String> subjectNumber) {
    List<List<Prediction>> parts = repeat.parts(level);
    if (repeat.scoredBySubject(level)) {
      List<Measures> own = parts.stream().map(part -> of(Tally.of(part, level))).toList();
      int[] numbers =
          parts.stream().map(part -> part.get(0).subject()).mapToInt(subjectNumber).toArray();
      return times -> mean(own, s -> times[numbers[s]]);
    }
    List<Counter> batches =
        parts.stream()
            .map(part -> new Counter(part, repeat.evaluation().unit(), subjectNumber))
            .toList();
    return times ->
        mean(
            batches.stream().map(batch -> of(batch.tally(times))).toList(),
            b -> batches.get(b).size());
  }

  private static Measures of(Tally tally) {
    return new Measures(
        Stream.of(
                Stream.of(Metric.values())
                    .mapToDouble(metric -> metric.formula.applyAsDouble(tally)),
                tally.classes().stream().mapToDouble(Counts::recall),
                tally.classes().stream().mapToDouble(Counts::auc))
            .flatMapToDouble(part -> part)
            .toArray());
  }

  /** The mean over repeats. */
  static Measures mean(List<Measures> repeats) {
    return mean(repeats, repeat -> 1);
  }

  /** Each value is averaged over the parts in which it is defined. */
  private static Measures mean(List<Measures> parts, IntToDoubleFunction weight) {
    if (parts.size() == 1) {
      return parts.get(0);
    }
    double[] mean = new double[parts.get(0).values.length];
    for (int m = 0; m < mean.length; m++) {
      double total = 0;
      for (int p = 0; p < parts.size(); p++) {
        if (Double.isFinite(parts.get(p).values[m])) {
          mean[m] += weight.applyAsDouble(p) * parts.get(p).values[m];
          total += weight.applyAsDouble(p);
        }
      }
      mean[m] /= total;
    }
    // A part may lack a class, so the means over classes come from each class's own mean.

    int classes = (mean.length - METRICS) / 2;
    double recall =
        Arrays.stream(mean, METRICS, METRICS + classes)
            .filter(Double::isFinite)
            .average()
            .orElse(Double.NaN);
    mean[Metric.BALANCED_ACCURACY.position()] = recall;
    mean[Metric.SENSITIVITY.position()] = classes > 2 ? recall : mean[METRICS + 1];
    return new Measures(mean);
  }

  double get(Metric metric) {
    return values[metric.position()];
  }
}
