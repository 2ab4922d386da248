package org.topofm.model.learn;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.stream.IntStream;
import org.topofm.core.Groups;
import org.topofm.core.Keyed;

/** How much each training row counts. */
public enum ClassWeights implements Keyed {
  /** Every class the same, and within it every subject, however many rows each has. */
  BALANCED,
  /** Every row the same. */
  NONE;

  /** The rows' weights, with a mean of 1. */
  public double[] of(int[] labels, int[] subjects) {
    double[] weights = new double[labels.length];
    Arrays.fill(weights, 1);
    if (this == BALANCED) {
      List<Integer> rows = IntStream.range(0, labels.length).boxed().toList();
      Collection<List<Integer>> classes = Groups.inOrder(rows, row -> labels[row]).values();
      for (List<Integer> members : classes) {
        Collection<List<Integer>> people = Groups.inOrder(members, row -> subjects[row]).values();
        for (List<Integer> ofSubject : people) {
          double weight = (double) rows.size() / classes.size() / people.size() / ofSubject.size();
          ofSubject.forEach(row -> weights[row] = weight);
        }
      }
    }
    return weights;
  }
}
