package org.topofm.network.gemm;

import java.util.HashMap;
import java.util.Map;
import org.topofm.core.math.NativeFloats;

/** One thread's working memory, which is kept from batch to batch. */
final class Scratch implements AutoCloseable {
  /** The left factors of matrix products, and their results. */
  final NativeFloats factors = new NativeFloats();

  final NativeFloats products = new NativeFloats();

  private final Map<String, float[][]> named = new HashMap<>();
  private int[][][] pictures = {};

  /**
   * The arrays that go by a name, with whatever their last use left in them. A name keeps its
   * count.
   */
  float[][] arrays(String name, int count, int leastLength) {
    return named.compute(
        name,
        (key, kept) ->
            kept != null && kept[0].length >= leastLength ? kept : new float[count][leastLength]);
  }

  float[] array(String name, int leastLength) {
    return arrays(name, 1, leastLength)[0];
  }

  /** Room for some drawn pictures, which is the same at every call. */
  int[][][] pictures(int count, int side) {
    if (pictures.length == 0) {
      pictures = new int[count][side][side];
    }
    return pictures;
  }

  /** An array that nothing writes to. */
  float[] zeros(int leastLength) {
    return array("zeros", leastLength);
  }

  @Override
  public void close() {
    factors.close();
    products.close();
  }
}
