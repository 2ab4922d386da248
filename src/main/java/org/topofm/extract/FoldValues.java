package org.topofm.extract;

import org.jspecify.annotations.Nullable;
import org.topofm.design.Design;
import org.topofm.network.weights.Weights;
import org.topofm.topomap.Norms;

/** The numbers of a table: the same in every fold, or made anew from a fold's training rows. */
public interface FoldValues extends AutoCloseable {
  /** Every row's values, by something that was fitted to {@code train} alone. */
  Fixed forFold(Design design, int[] train, long seed);

  @Override
  default void close() {}

  /**
   * Values that no fold changes.
   *
   * @param choices what was chosen in making them, if anything
   * @param norms what they were z-scaled by, if they were
   * @param tuned the network that embedded them, if a fold fine-tuned it
   */
  record Fixed(float[][] x, String choices, Norms norms, @Nullable Weights tuned)
      implements FoldValues {
    public Fixed(float[][] x, String choices) {
      this(x, choices, Norms.NONE, null);
    }

    @Override
    public Fixed forFold(Design design, int[] train, long seed) {
      return this;
    }
  }
}
