package org.topofm.learn;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Takes some columns of a row, and centres and scales them. */
public record Standardisation(int[] columns, double[] mean, double[] scale) {
  /** Standardises those of {@code candidates} that vary over {@code rows}. */
  public static Standardisation standardising(float[][] rows, int[] candidates) {
    int width = rows[0].length;
    double[] mean = new double[width];
    double[] squares = new double[width];
    float[] origin = rows[0];
    for (float[] row : rows) {
      for (int c = 0; c < width; c++) {
        double shifted = (double) row[c] - origin[c];
        mean[c] += shifted;
        squares[c] += shifted * shifted;
      }
    }
    int n = rows.length;
    int[] varying = Arrays.stream(candidates).filter(c -> squares[c] > 0).toArray();
    return new Standardisation(
        varying,
        Arrays.stream(varying).mapToDouble(c -> origin[c] + mean[c] / n).toArray(),
        Arrays.stream(varying)
            .mapToDouble(c -> 1 / Math.sqrt(squares[c] / n - mean[c] / n * mean[c] / n))
            .toArray());
  }

  /**
   * Rescales so that each block's share of the total variance is its share of the weights, whatever
   * its width.
   */
  public Standardisation weighted(int[] blockOfColumn, double[] weights) {
    int[] widths = new int[weights.length];
    for (int column : columns) {
      widths[blockOfColumn[column]]++;
    }
    double total =
        IntStream.range(0, weights.length)
            .filter(b -> widths[b] > 0)
            .mapToDouble(b -> weights[b])
            .sum();
    double[] scaled = new double[columns.length];
    Arrays.setAll(
        scaled,
        c ->
            scale[c]
                * Math.sqrt(
                    weights[blockOfColumn[columns[c]]]
                        / total
                        * columns.length
                        / widths[blockOfColumn[columns[c]]]));
    return new Standardisation(columns, mean, scaled);
  }

  public float[][] apply(float[][] rows) {
    float[][] result = new float[rows.length][columns.length];
    for (int r = 0; r < rows.length; r++) {
      float[] row = rows[r];
      float[] out = result[r];
      for (int c = 0; c < out.length; c++) {
        out[c] = (float) ((row[columns[c]] - mean[c]) * scale[c]);
      }
    }
    return result;
  }
}
