package org.topofm.evaluate;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.topofm.core.Keyed;
import org.topofm.core.Text;

/**
 * What is reported of held-out predictions: a formula, and the count that it rests on. Stored
 * results list their values in this order, so a new metric goes last. A value is NaN where a class
 * that it needs is absent.
 */
public enum Metric implements Keyed {
  ACCURACY(Tally::accuracy, Tally::total),
  SENSITIVITY(t -> t.mean(Counts::recall), t -> t.least(Counts::members)),
  SPECIFICITY(
      t -> t.mean(c -> (c.others() - c.falseCalls()) / c.others()), t -> t.least(Counts::others)),
  PPV(t -> t.mean(c -> ratio(c.hits(), c.calls())), t -> t.least(Counts::calls)),
  FDR(t -> t.mean(c -> ratio(c.falseCalls(), c.calls())), t -> t.least(Counts::calls)),
  F1(t -> t.mean(c -> ratio(2 * c.hits(), c.members() + c.calls())), t -> t.least(Counts::members)),
  AUC(t -> t.mean(c -> c.wins() / (c.members() * c.others())), t -> t.least(Counts::smallerSide)),
  BALANCED_ACCURACY(Tally::balancedAccuracy, Tally::total),
  /** Matthews' correlation, as Gorodkin (2004) extends it to more classes. */
  MCC(Tally::correlation, t -> t.least(Counts::smallestMargin)),
  /** Of the subjects who are in several classes, the share whose own scores are in order. */
  PAIRED_ORDER(t -> t.inOrder() / t.paired(), Tally::paired);

  @SuppressWarnings("ImmutableEnumChecker") // The formulas hold no state.
  final ToDoubleFunction<Tally> formula;

  @SuppressWarnings("ImmutableEnumChecker")
  final ToDoubleFunction<Tally> count;

  Metric(ToDoubleFunction<Tally> formula, ToDoubleFunction<Tally> count) {
    this.formula = formula;
    this.count = count;
  }

  /** The name of its column. */
  @Override
  public String key() {
    return Text.lower(name());
  }

  /** The value with every prediction counted once, and all folds pooled. */
  public double of(List<Prediction> predictions) {
    return formula.applyAsDouble(Tally.of(predictions));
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
