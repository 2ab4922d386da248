package org.topofm.model.evaluate;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import org.topofm.core.Keyed;
import org.topofm.core.Text;
import org.topofm.input.cohort.Level;

/**
 * What is reported of held-out predictions: a formula, and the {@link Slack} of its perfect score.
 * Stored results list their values in this order, so a new metric goes last. A value is NaN where a
 * class that it needs is absent.
 */
public enum Metric implements Keyed {
  ACCURACY(Tally::accuracy, t -> Slack.ofShare(t.total())),
  SENSITIVITY(t -> t.mean(Counts::recall), over(Counts::members)),
  SPECIFICITY(t -> t.mean(c -> (c.others() - c.falseCalls()) / c.others()), over(Counts::others)),
  PPV(t -> t.mean(c -> ratio(c.hits(), c.calls())), over(Counts::calls)),
  FDR(t -> t.mean(c -> ratio(c.falseCalls(), c.calls())), over(Counts::calls)),
  F1(t -> t.mean(c -> ratio(2 * c.hits(), c.members() + c.calls())), over(Counts::members)),
  AUC(t -> t.mean(Counts::auc), t -> t.mean(Slack::ofAuc)),
  BALANCED_ACCURACY(Tally::balancedAccuracy, Slack::ofBalancedAccuracy),
  /** Matthews' correlation, as Gorodkin (2004) extends it to more classes. */
  MCC(Tally::correlation, over(Counts::smallestMargin)),
  /** Of the subjects who are in several classes, the share whose own scores are in order. */
  PAIRED_ORDER(t -> t.inOrder() / t.paired(), t -> Slack.ofShare(t.paired()));

  @SuppressWarnings("ImmutableEnumChecker") // The formulas hold no state.
  final ToDoubleFunction<Tally> formula;

  @SuppressWarnings("ImmutableEnumChecker")
  final ToDoubleFunction<Tally> slack;

  Metric(ToDoubleFunction<Tally> formula, ToDoubleFunction<Tally> slack) {
    this.formula = formula;
    this.slack = slack;
  }

  /** The slack of a mean over classes of a share of this count. */
  private static ToDoubleFunction<Tally> over(ToDoubleFunction<Counts> count) {
    return tally -> tally.mean(counts -> Slack.ofShare(count.applyAsDouble(counts)));
  }

  /** How much each class weighs in it, which decides its degrees of freedom. */
  IntToDoubleFunction weights(Tally tally) {
    boolean two = tally.classes().size() == 2;
    IntToDoubleFunction bySize = label -> tally.classes().get(label).members();
    return switch (this) {
      case ACCURACY, PAIRED_ORDER -> bySize;
      case SENSITIVITY -> label -> two ? label : 1;
      case SPECIFICITY -> two ? label -> 1 - label : bySize;
      case MCC -> two ? label -> 1 : bySize;
      case PPV, FDR, F1, AUC, BALANCED_ACCURACY -> label -> 1;
    };
  }

  /** The name of its column. */
  @Override
  public String key() {
    return Text.lower(name());
  }

  /** The value with every prediction counted once, and all folds pooled. */
  public double of(List<Prediction> predictions) {
    return formula.applyAsDouble(Tally.of(predictions, Level.SUBJECT));
  }

  /** Where this metric stands in a list of all. */
  @SuppressWarnings("EnumOrdinal") // The order is part of the stored format.
  public int position() {
    return ordinal();
  }

  /** Its lowest possible value. The highest is 1. */
  double floor() {
    return this == MCC ? -1 : 0;
  }

  /** A class that is never predicted counts as 0. */
  private static double ratio(double part, double whole) {
    return whole > 0 ? part / whole : 0;
  }
}
