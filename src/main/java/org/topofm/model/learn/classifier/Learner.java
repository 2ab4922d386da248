package org.topofm.model.learn.classifier;

import org.topofm.core.math.Floats;
import org.topofm.core.math.Indices;
import org.topofm.model.learn.InnerFold;
import org.topofm.model.learn.LabelledRows;

/** Fits one class against the rest; {@code y} holds 1 and 0. */
interface Learner {
  Scorer fit(LabelledRows rows, int[] y, Parameters parameters);

  /** The scores of an inner fold's held rows, by a fit to its training rows. */
  default double[] heldOut(LabelledRows rows, int[] y, Parameters parameters, InnerFold fold) {
    return fit(rows.only(fold.train()), Indices.pick(y, fold.train()), parameters)
        .score(Floats.rows(rows.x(), fold.held()));
  }
}
