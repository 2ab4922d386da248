package org.topofm.model.learn.classifier;

import org.topofm.model.learn.Folds;
import org.topofm.model.learn.LabelledRows;

/** Fits one class against the rest; {@code y} holds 1 and 0. */
interface Learner {
  Scorer fit(LabelledRows rows, int[] y, Parameters parameters);

  /** The scores of the {@code held} rows, by a fit to the others. */
  default double[] heldOut(LabelledRows rows, int[] y, Parameters parameters, boolean[] held) {
    LabelledRows.Inner inner = rows.split(held);
    return fit(inner.train(), Folds.side(y, held, false), parameters).score(inner.test().x());
  }
}
