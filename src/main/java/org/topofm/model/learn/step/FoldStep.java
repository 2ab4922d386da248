package org.topofm.model.learn.step;

/** Something that is fitted to a fold's training rows, ahead of the classifier. */
public interface FoldStep {
  RowTransform fit(TrainingTable table, long seed);

  /** Whether it chooses columns, which {@code select-on: all-data} does once on every row. */
  default boolean chooses() {
    return false;
  }

  /**
   * Whether it reads the labels, or covariates that may stand for them, and so has to be fitted
   * again in each inner fold.
   */
  default boolean readsLabels() {
    return true;
  }
}
