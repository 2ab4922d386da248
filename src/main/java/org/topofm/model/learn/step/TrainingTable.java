package org.topofm.model.learn.step;

import java.util.List;
import org.topofm.core.Listener;
import org.topofm.input.cohort.Traits;
import org.topofm.model.learn.LabelledRows;

/**
 * All that a {@link FoldStep} may see of a pipeline's table.
 *
 * @param facts each row's
 * @param histograms each row's sample histograms, if channels are ranked
 */
public record TrainingTable(
    String pipeline,
    LabelledRows rows,
    List<Traits> facts,
    TableColumns columns,
    List<double[]> histograms,
    Listener listener) {
  /** What the next step sees. */
  public TrainingTable after(RowTransform step) {
    LabelledRows next = rows.withRows(step.apply(rows.x(), facts));
    return new TrainingTable(
        pipeline, next, facts, columns.only(step.columns()), histograms, listener);
  }

  void warn(String message) {
    listener.warn(pipeline + ": " + message + ".");
  }
}
