package org.topofm.model.learn.step;

import java.util.Arrays;
import java.util.List;
import org.topofm.core.BadInputException;
import org.topofm.core.math.Indices;
import org.topofm.feature.Column;
import org.topofm.input.cohort.Traits;

/** Takes some columns of a row, and centres and scales them. */
public record Standardisation(int[] columns, double[] mean, double[] scale)
    implements RowTransform {
  /** The step that standardises, and gives each block its share of {@code weights}. */
  public static FoldStep step(double[] weights) {
    return new FoldStep() {
      @Override
      public RowTransform fit(TrainingTable table, long seed) {
        return of(table).weighted(table.columns().blocks(), weights);
      }

      @Override
      public boolean readsLabels() {
        return false;
      }
    };
  }

  /** As {@link #of(float[][])}, and says which columns it drops. */
  static Standardisation of(TrainingTable table) {
    Standardisation plain = of(table.rows().x());
    if (plain.columns.length == 0) {
      throw new BadInputException(
          table.pipeline(),
          "every column is constant over the training rows",
          "choose other features, adjust for fewer covariates, or check that the recordings"
              + " differ");
    }
    for (int c = 0; c < table.rows().width(); c++) {
      Column column = table.columns().all().get(c);
      // A network unit that never fires is ordinary; a constant handcrafted value is worth a word.
      if (!column.channels().isEmpty() && Arrays.binarySearch(plain.columns, c) < 0) {
        table.warn(
            "a column of "
                + column.feature()
                + " is constant over the training rows of a fold, and is left out there");
      }
    }
    return plain;
  }

  /** Standardises the columns that vary over {@code rows}, and drops the others. */
  public static Standardisation of(float[][] rows) {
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
    int[] varying = Indices.where(width, c -> squares[c] > 0);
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
  Standardisation weighted(int[] blockOfColumn, double[] weights) {
    int[] blocks = Indices.pick(blockOfColumn, columns);
    int[] widths = new int[weights.length];
    Arrays.stream(blocks).forEach(block -> widths[block]++);
    double total = Arrays.stream(blocks).distinct().mapToDouble(block -> weights[block]).sum();
    double[] scaled = new double[columns.length];
    for (int c = 0; c < scaled.length; c++) {
      double share = weights[blocks[c]] / total;
      scaled[c] = scale[c] * Math.sqrt(share * columns.length / widths[blocks[c]]);
    }
    return new Standardisation(columns, mean, scaled);
  }

  @Override
  public float[][] apply(float[][] rows, List<Traits> facts) {
    return apply(rows);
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
