package org.topofm.table.extract;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.topofm.map.topomap.Norms;
import org.topofm.model.design.Design;
import org.topofm.network.weights.Weights;

/** The numbers of a table: the same in every fold, or made anew from a fold's training rows. */
public interface FoldValues extends AutoCloseable {
  /** Every row's values, by something that was fitted to {@code train} alone. */
  Fixed forFold(Design design, int[] train, long seed);

  /**
   * The same for a model of one subject, which reads no other subject's rows. Those may be empty.
   */
  default Fixed forOwnModel(Design design, int[] train, long seed) {
    return forFold(design, train, seed);
  }

  @Override
  default void close() {}

  /**
   * Values that no fold changes.
   *
   * @param choices what was chosen in making them, if anything
   * @param norms what they were z-scaled by, if they were
   * @param tuned the network that embedded them, if a fold fine-tuned it
   * @param validation the training rows that such a network was not trained on; else none
   * @param filled the recordings behind them, if a fold filled in rebuilt channels; else none
   */
  record Fixed(
      float[][] x,
      String choices,
      Norms norms,
      @Nullable Weights tuned,
      int[] validation,
      List<RecordingFeatures> filled)
      implements FoldValues {
    public Fixed(float[][] x) {
      this(x, "", Norms.NONE, null, new int[0], List.of());
    }

    public Fixed under(Norms fitted) {
      return new Fixed(x, choices, fitted, tuned, validation, filled);
    }

    public Fixed from(List<RecordingFeatures> recordings) {
      return new Fixed(x, choices, norms, tuned, validation, recordings);
    }

    @Override
    public Fixed forFold(Design design, int[] train, long seed) {
      return this;
    }
  }
}
