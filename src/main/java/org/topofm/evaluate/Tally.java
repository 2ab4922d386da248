package org.topofm.evaluate;

import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * The counts that every metric is a function of.
 *
 * @param scored the classes that have a score: the last of two, or each of more
 */
record Tally(double accuracy, List<Counts> scored) {
  /**
   * One class against the rest.
   *
   * @param calls how many were predicted to be members
   * @param wins the pairs in which the member scores above the other; a tie counts half
   */
  record Counts(double members, double others, double calls, double hits, double wins) {
    double falseCalls() {
      return calls - hits;
    }
  }

  /** The macro average over the scored classes. */
  double mean(ToDoubleFunction<Counts> value) {
    double mean = 0;
    for (Counts counts : scored) {
      mean += value.applyAsDouble(counts) / scored.size();
    }
    return mean;
  }
}
