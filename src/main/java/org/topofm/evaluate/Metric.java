package org.topofm.evaluate;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.topofm.core.Keyed;

/**
 * What is reported of held-out predictions. Stored results list their values in this order, so a
 * new metric goes last. A ratio of 0 to 0 counts as 0.
 */
public enum Metric implements Keyed {
  ACCURACY(Tally::accuracy),
  SENSITIVITY(tally -> tally.mean(c -> ratio(c.hits(), c.members()))),
  SPECIFICITY(tally -> tally.mean(c -> ratio(c.others() - c.falseCalls(), c.others()))),
  PPV(tally -> tally.mean(c -> ratio(c.hits(), c.calls()))),
  FDR(tally -> tally.mean(c -> ratio(c.falseCalls(), c.calls()))),
  F1(tally -> tally.mean(c -> ratio(2 * c.hits(), c.members() + c.calls()))),
  AUC(tally -> tally.mean(c -> c.wins() / (c.members() * c.others())));

  @SuppressWarnings("ImmutableEnumChecker") // The formulas hold no state.
  private final ToDoubleFunction<Tally> formula;

  Metric(ToDoubleFunction<Tally> formula) {
    this.formula = formula;
  }

  /** The value with every prediction counted once. */
  public double of(List<Prediction> predictions) {
    return formula.applyAsDouble(new Counter(predictions, name -> 0).tally(new int[] {1}));
  }

  /** Where this metric stands in a list of all. */
  @SuppressWarnings("EnumOrdinal") // The order is part of the stored format.
  public int position() {
    return ordinal();
  }

  /** Every metric's value, in the order of the constants. */
  static double[] all(Tally tally) {
    return Stream.of(values()).mapToDouble(metric -> metric.formula.applyAsDouble(tally)).toArray();
  }

  private static double ratio(double part, double whole) {
    return whole > 0 ? part / whole : 0;
  }
}
