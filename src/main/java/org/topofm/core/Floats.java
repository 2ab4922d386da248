package org.topofm.core;
import java.util.Arrays;
import java.nio.FloatBuffer;
import java.util.List;

/** Conversions between float and double rows. */
public final class Floats {
  private Floats() {}

  public static double[] widen(float[] row) {
    double[] wide = new double[row.length];
    for (int i = 0; i < row.length; i++) {wide[i] = row[i];}
    return wide;
  }

  public static double[][] widen(float[][] rows) { return Arrays.stream(rows).map(Floats::widen).toArray(double[][]::new); }

  public static float[] narrow(double[] row) {
    float[] narrow = new float[row.length];
    for (int i = 0; i < row.length; i++) {narrow[i] = (float) row[i];}
    return narrow;
  }

  /** The listed rows, shared rather than copied. */
  public static float[][] rows(float[][] all, int[] wanted) { return Arrays.stream(wanted).mapToObj(i -> all[i]).toArray(float[][]::new); }

  /** Tables with the same rows, side by side. */
  public static float[][] join(List<float[][]> tables) {
    float[][] joined = new float[tables.get(0).length][];
    for (int r = 0; r < joined.length; r++) {
      int row = r;
      FloatBuffer buffer = FloatBuffer.allocate(tables.stream().mapToInt(table -> table[row].length).sum());
      tables.forEach(table -> buffer.put(table[row]));
      joined[r] = buffer.array();
    }
    return joined;
  }
}
