package org.topofm.model.learn.step;

import java.util.List;
import org.topofm.core.math.Floats;
import org.topofm.input.cohort.Traits;

/** Keeps some columns. If channels were ranked, {@code ranking} has them all, best first. */
public record ColumnChoice(int[] columns, List<Ranked> ranking) implements RowTransform {
  /** A channel and its score. */
  public record Ranked(String channel, double bits) {}

  @Override
  public float[][] apply(float[][] rows, List<Traits> facts) {
    return Floats.columns(rows, columns);
  }
}
