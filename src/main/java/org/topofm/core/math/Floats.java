package org.topofm.core.math;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.topofm.core.BadInputException;

/** Conversions between float and double rows. */
public final class Floats {
  private Floats() {}

  public static double[] widen(float[] row) {
    double[] wide = new double[row.length];
    for (int i = 0; i < row.length; i++) {
      wide[i] = row[i];
    }
    return wide;
  }

  public static double[][] widen(float[][] rows) {
    return Arrays.stream(rows).map(Floats::widen).toArray(double[][]::new);
  }

  public static float[] narrow(double[] row) {
    float[] narrow = new float[row.length];
    for (int i = 0; i < row.length; i++) {
      narrow[i] = (float) row[i];
    }
    return narrow;
  }

  /** The listed rows, shared rather than copied. */
  public static float[][] rows(float[][] all, int[] wanted) {
    return Arrays.stream(wanted).mapToObj(i -> all[i]).toArray(float[][]::new);
  }

  /** A copy of the listed columns. */
  public static float[][] columns(float[][] all, int[] wanted) {
    float[][] part = new float[all.length][wanted.length];
    for (int r = 0; r < all.length; r++) {
      for (int c = 0; c < wanted.length; c++) {
        part[r][c] = all[r][wanted[c]];
      }
    }
    return part;
  }

  public static float[][] transpose(float[][] rows) {
    float[][] columns = new float[rows[0].length][rows.length];
    for (int block = 0; block < rows.length; block += 16) {
      for (int c = 0; c < columns.length; c++) {
        for (int r = block; r < Math.min(rows.length, block + 16); r++) {
          columns[c][r] = rows[r][c];
        }
      }
    }
    return columns;
  }

  /** Tables with the same rows, side by side. */
  public static float[][] join(List<float[][]> tables) {
    float[][] joined = new float[tables.get(0).length][];
    for (int r = 0; r < joined.length; r++) {
      int row = r;
      FloatBuffer buffer =
          FloatBuffer.allocate(tables.stream().mapToInt(table -> table[row].length).sum());
      tables.forEach(table -> buffer.put(table[row]));
      joined[r] = buffer.array();
    }
    return joined;
  }

  /** A value to six decimals, for a table. */
  public static double rounded(double value) {
    return Math.rint(value * 1e6) / 1e6 + 0.0;
  }

  /** A buffer that native code can read. */
  public static FloatBuffer direct(long count) {
    if (count > Integer.MAX_VALUE / Float.BYTES) {
      throw new BadInputException(
          "batch", "one batch would take more than 2 GB", "make it smaller");
    }
    return ByteBuffer.allocateDirect((int) count * Float.BYTES)
        .order(ByteOrder.nativeOrder())
        .asFloatBuffer();
  }

  /** The rows one after another. */
  public static float[] flatten(float[][] rows) {
    FloatBuffer all = FloatBuffer.allocate(Arrays.stream(rows).mapToInt(row -> row.length).sum());
    Arrays.stream(rows).forEach(all::put);
    return all.array();
  }

  /** Values cut into {@code count} rows of one length. */
  public static float[][] rows(float[] values, int count) {
    int width = values.length / count;
    return IntStream.range(0, count)
        .mapToObj(i -> Arrays.copyOfRange(values, i * width, (i + 1) * width))
        .toArray(float[][]::new);
  }

  /** The same for doubles. */
  public static double[][] rows(double[] values, int count) {
    int width = values.length / count;
    return IntStream.range(0, count)
        .mapToObj(i -> Arrays.copyOfRange(values, i * width, (i + 1) * width))
        .toArray(double[][]::new);
  }
}
