package org.topofm.core.math;

/**
 * Loops over the first {@code length} values of some arrays. Each is kept small enough for the JIT
 * to vectorise.
 */
public final class Loops {
  private Loops() {}

  /** Sets {@code to} to the weighted sum of four arrays. */
  public static void mix(float[] to, float[] weights, float[][] from, int length) {
    float[] a = from[0];
    float[] b = from[1];
    float[] c = from[2];
    float[] d = from[3];
    float wa = weights[0];
    float wb = weights[1];
    float wc = weights[2];
    float wd = weights[3];
    for (int i = 0; i < length; i++) {
      to[i] = (wa * a[i] + wb * b[i]) + (wc * c[i] + wd * d[i]);
    }
  }

  public static void add(float[] to, float weight, float[] from, int length) {
    for (int i = 0; i < length; i++) {
      to[i] += weight * from[i];
    }
  }

  public static void sumAtLeast(float[] to, float[] a, float[] b, float least, int length) {
    for (int i = 0; i < length; i++) {
      to[i] = Math.max(a[i] + b[i], least);
    }
  }

  public static void max(float[] to, float[] other, int length) {
    for (int i = 0; i < length; i++) {
      to[i] = Math.max(to[i], other[i]);
    }
  }
}
