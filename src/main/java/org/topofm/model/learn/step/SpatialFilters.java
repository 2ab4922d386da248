package org.topofm.model.learn.step;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.RealMatrix;
import org.topofm.core.math.Indices;
import org.topofm.core.math.Symmetric;
import org.topofm.input.cohort.Traits;
import org.topofm.model.learn.LabelledRows;

/**
 * Common spatial patterns (Ramoser, Mueller-Gerking and Pfurtscheller, 2000). A row is the upper
 * triangle of a covariance, and becomes the log variance behind each filter.
 */
public record SpatialFilters(double[][] filters) implements RowTransform {
  /**
   * The step that fits this many filters at each end of the spectrum, for each class that is
   * scored.
   */
  public static FoldStep step(int pairs) {
    return (table, seed) -> {
      int channels = table.columns().channels().size();
      List<double[]> filters = new ArrayList<>();
      for (int target : table.rows().targets()) {
        int[] inside = table.rows().against(target);
        filters.addAll(
            ends(
                mean(table.rows(), inside, 1, channels),
                mean(table.rows(), inside, 0, channels),
                pairs));
      }
      return new SpatialFilters(filters.toArray(double[][]::new));
    };
  }

  /** The weighted mean covariance of one side, with each brought to one trace first. */
  private static RealMatrix mean(LabelledRows rows, int[] sides, int side, int channels) {
    double[] weights = rows.weights();
    double[] sum = new double[rows.width()];
    double total = 0;
    for (int r : Indices.where(sides.length, row -> sides[row] == side)) {
      float[] row = rows.x()[r];
      double trace =
          IntStream.range(0, channels).mapToDouble(c -> row[c * channels - c * (c - 1) / 2]).sum();
      for (int c = 0; c < sum.length; c++) {
        sum[c] += weights[r] * row[c] / trace;
      }
      total += weights[r];
    }
    return new Array2DRowRealMatrix(Symmetric.fromUpper(sum, channels), false)
        .scalarMultiply(1 / total);
  }

  /** The generalised eigenvectors whose variance is greatest on one side, and then on the other. */
  private static List<double[]> ends(RealMatrix inside, RealMatrix outside, int pairs) {
    RealMatrix whitening =
        new Array2DRowRealMatrix(Symmetric.inverseRoot(inside.add(outside).getData()), false);
    // In this difference a direction without signal has the eigenvalue 0, and so lies at neither
    // end.
    RealMatrix contrast = whitening.multiply(inside.subtract(outside)).multiply(whitening);
    Symmetric.Eigen eigen = Symmetric.Eigen.of(contrast.add(contrast.transpose()).getData(), 2);
    RealMatrix all =
        whitening.multiply(new Array2DRowRealMatrix(eigen.vectors(), false).transpose());
    int[] order = Indices.sorted(eigen.values().length, i -> -eigen.values()[i]);
    return IntStream.range(0, order.length)
        .filter(i -> i < pairs || i >= order.length - pairs)
        .mapToObj(i -> all.getColumn(order[i]))
        .toList();
  }

  @Override
  public float[][] apply(float[][] rows, List<Traits> facts) {
    float[][] result = new float[rows.length][filters.length];
    for (int r = 0; r < rows.length; r++) {
      for (int f = 0; f < filters.length; f++) {
        result[r][f] = (float) Math.log(Math.max(Float.MIN_NORMAL, variance(filters[f], rows[r])));
      }
    }
    return result;
  }

  private static double variance(double[] filter, float[] upper) {
    double sum = 0;
    for (int i = 0, at = 0; i < filter.length; i++) {
      for (int j = i; j < filter.length; j++, at++) {
        sum += (i == j ? 1 : 2) * filter[i] * filter[j] * upper[at];
      }
    }
    return sum;
  }

  /** Each filter mixes every column, so the last stands for them. */
  @Override
  public int[] columns() {
    return Arrays.stream(filters).mapToInt(f -> f.length * (f.length + 1) / 2 - 1).toArray();
  }
}
