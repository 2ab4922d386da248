package org.topofm.study.control;

import java.util.Arrays;
import java.util.List;
import org.topofm.core.math.Indices;
import org.topofm.model.design.Design;
import org.topofm.model.evaluate.Split;

/**
 * Keeps the fits of a coarse control small on a large table. An SVM's time grows with the square of
 * its rows, and with more than two classes there is one for each.
 *
 * @param rows about how many training rows a fit may have
 */
record FitBudget(int rows) {
  private static final int ROWS_OF_TWO_CLASSES = 4000;
  private static final int FEWEST_ROWS = 500;

  static FitBudget of(Design design) {
    int classes = design.classes().size();
    return new FitBudget(Math.max(FEWEST_ROWS, ROWS_OF_TWO_CLASSES / (classes == 2 ? 1 : classes)));
  }

  boolean exceededBy(List<Split> splits) {
    return splits.stream().anyMatch(split -> split.train().length > rows);
  }

  /** Every fold, trained on an equal share of each recording's rows of each class. */
  List<Split> thinned(Design design, List<Split> splits) {
    return splits.stream()
        .map(
            split ->
                new Split(
                    split.repeat(), split.fold(), thinned(design, split.train()), split.test()))
        .toList();
  }

  private int[] thinned(Design design, int[] train) {
    double share = (double) rows / train.length;
    return share >= 1
        ? train
        : design
            .by(
                row -> design.member(row).number() * design.classes().size() + design.label(row),
                train)
            .stream()
            .flatMapToInt(
                own -> Arrays.stream(Indices.evenly(own, (int) Math.ceil(share * own.length))))
            .sorted()
            .toArray();
  }
}
