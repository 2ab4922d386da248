package org.topofm.network.engine;

import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.topofm.core.BadInputException;
import org.topofm.core.math.Matrices;
import org.topofm.map.topomap.Picture;
import smile.math.MathEx;

/**
 * Runs bfloat16, and holds the first batch of each size against float32. Each kind of processor and
 * each batch size has kernels of its own, so only those that a run uses can vouch for it.
 */
final class CheckedEngine implements Engine {
  /** As a share of the embedding's length. Rounding to bfloat16 gives about a tenth of it. */
  private static final double MOST_ERROR = 0.1;

  private final Engine quick;
  private final Engine exact;
  private final Set<Integer> checkedSizes = ConcurrentHashMap.newKeySet();

  CheckedEngine(Engine quick, Engine exact) {
    this.quick = quick;
    this.exact = exact;
  }

  @Override
  public int batch() {
    return quick.batch();
  }

  @Override
  public float[][] embed(List<Picture> pictures) {
    float[][] rows = quick.embed(pictures);
    if (!checkedSizes.contains(pictures.size())) {
      for (int i = 0; i < rows.length; i++) {
        float[] a = exact.embed(pictures.subList(i, i + 1))[0];

        if (!(MathEx.squaredDistance(a, rows[i]) <= MOST_ERROR * MOST_ERROR * Matrices.dot(a, a))) {
          throw new BadInputException(
              "--precision bfloat16",
              "here its values are far from those of float32",
              "pass --precision float32");
        }
      }
      checkedSizes.add(pictures.size());
    }
    return rows;
  }

  @Override
  public void close() {
    quick.close();
    exact.close();
  }
}
