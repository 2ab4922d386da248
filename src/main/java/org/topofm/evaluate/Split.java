package org.topofm.evaluate;

import org.topofm.core.math.Seeds;

/** The training and test rows of one fold. Repeats and folds count from 0. */
public record Split(int repeat, int fold, int[] train, int[] test) {
  /** The seed of whatever is fitted in this fold. */
  public long seed(long studySeed) {
    return Seeds.of(Seeds.of(studySeed, repeat), fold);
  }
}
