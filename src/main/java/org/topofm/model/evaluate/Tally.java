package org.topofm.model.evaluate;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.topofm.input.cohort.Level;

/**
 * The counts that every metric is a function of.
 *
 * @param paired the subjects who are in several classes
 * @param inOrder those of them whose own classes are scored in the right order
 */
record Tally(List<Counts> classes, double paired, double inOrder) {
  /** With every prediction counted once. */
  static Tally of(List<Prediction> predictions, Level unit) {
    return new Counter(predictions, unit, name -> 0).tally(new int[] {1});
  }

  double total() {
    return sum(Counts::members);
  }

  double accuracy() {
    return sum(Counts::hits) / total();
  }

  double balancedAccuracy() {
    return present().stream().mapToDouble(Counts::recall).sum() / present().size();
  }

  double correlation() {
    double n = total();
    double truths = n * n - sum(c -> c.members() * c.members());
    double calls = n * n - sum(c -> c.calls() * c.calls());
    double shared = n * sum(Counts::hits) - sum(c -> c.members() * c.calls());
    return truths == 0 ? Double.NaN : calls == 0 ? 0 : shared / Math.sqrt(truths * calls);
  }

  /** The value for the last of two classes, or its mean over more where it is defined. */
  double mean(ToDoubleFunction<Counts> value) {
    double sum = 0;
    int defined = 0;
    for (Counts counts : scored()) {
      double ofClass = value.applyAsDouble(counts);
      sum += Double.isNaN(ofClass) ? 0 : ofClass;
      defined += Double.isNaN(ofClass) ? 0 : 1;
    }
    return sum / defined;
  }

  /** The classes that have a score of their own. */
  List<Counts> scored() {
    return classes.size() == 2 ? classes.subList(1, 2) : present();
  }

  /** The classes that have a member. */
  List<Counts> present() {
    return classes.stream().filter(counts -> counts.members() > 0).toList();
  }

  private double sum(ToDoubleFunction<Counts> value) {
    double sum = 0;
    for (Counts counts : classes) {
      sum += value.applyAsDouble(counts);
    }
    return sum;
  }
}
