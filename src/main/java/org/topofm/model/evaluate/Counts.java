package org.topofm.model.evaluate;

/**
 * One class against the rest.
 *
 * @param calls how many were predicted to be members
 * @param wins the pairs in which the member scores above the other; a tie counts half
 */
record Counts(double members, double others, double calls, double hits, double wins) {
  double recall() {
    return hits / members;
  }

  double auc() {
    return wins / (members * others);
  }

  double falseCalls() {
    return calls - hits;
  }

  double smallerSide() {
    return Math.min(members, others);
  }

  /** The smallest row or column sum of the two-by-two table. */
  double smallestMargin() {
    return Math.min(smallerSide(), Math.min(calls, members + others - calls));
  }
}
