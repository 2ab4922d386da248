package org.topofm.model.learn;

import org.topofm.core.math.Floats;
import org.topofm.core.math.Indices;
import org.topofm.core.math.Matrices;

/**
 * The rows of a kernel matrix that is too large to build. Each is computed when it is first asked
 * for, and kept while there is room, so inner folds, classes and costs share them.
 */
public final class KernelRows {
  private final Kernel kernel;
  private final float[][] x;
  private final double[] norms;
  private final float[][] kept;
  private long room;

  /**
   * Keeps at most {@code mostValues}. That is no share of the heap, so results do not depend on the
   * machine.
   */
  public KernelRows(Kernel kernel, float[][] x, long mostValues) {
    this.kernel = kernel;
    this.x = x;
    norms = Matrices.squaredNorms(x);
    kept = new float[x.length][0];
    room = mostValues / x.length;
  }

  public Kernel kernel() {
    return kernel;
  }

  /** Some rows of the matrix, which the caller must not change. */
  public float[][] of(int[] rows) {
    float[][] found = Floats.rows(kept, rows);
    int[] missing = Indices.where(rows.length, i -> found[i].length == 0);
    kernel.forEachRow(
        Floats.rows(x, Indices.pick(rows, missing)),
        x,
        norms,
        (values, i) -> {
          found[missing[i]] = values;
          if (room-- > 0) {
            kept[rows[missing[i]]] = values;
          }
        });
    return found;
  }
}
