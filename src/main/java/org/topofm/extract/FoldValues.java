package org.topofm.extract;

import org.topofm.evaluate.RowIndex;

/** The numbers of a table: the same in every fold, or made anew from a fold's training rows. */
public interface FoldValues extends AutoCloseable {
  /** Every row's values, by something that was fitted to {@code train} alone. */
  Fixed forFold(RowIndex rows, int[] train, long seed);

  @Override
  default void close() {}

  /** Values that no fold changes. {@code choices} says what was chosen in making them, if any. */
  record Fixed(float[][] x, String choices) implements FoldValues {
    @Override
    public Fixed forFold(RowIndex rows, int[] train, long seed) {
      return this;
    }
  }
}
