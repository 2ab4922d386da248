package org.topofm.model.evaluate;

import java.util.Arrays;
import org.topofm.core.math.Seeds;
import org.topofm.model.design.Design;

/** The training and test rows of one fold. Repeats and folds count from 0. */
public record Split(int repeat, int fold, int[] train, int[] test) {
  /** The seed of whatever is fitted in this fold. */
  public long seed(long studySeed) {
    return Seeds.of(Seeds.of(studySeed, repeat), fold);
  }

  /** The test rows of a row's subject. */
  public int[] testedWith(Design design, int row) {
    return Arrays.stream(test)
        .filter(other -> design.member(other).subject().equals(design.member(row).subject()))
        .toArray();
  }
}
