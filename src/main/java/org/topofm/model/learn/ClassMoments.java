package org.topofm.model.learn;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.topofm.core.math.Indices;

/** Each column's weighted mean and variance (over n) within one class, and the class's weight. */
public record ClassMoments(double count, double[] means, double[] variances) {
  public static ClassMoments of(float[][] x, int[] y, int label, IntToDoubleFunction weight) {
    int[] rows = Indices.where(y.length, i -> y[i] == label);
    double total = Arrays.stream(rows).mapToDouble(weight).sum();
    double[] means = new double[x[0].length];
    double[] variances = new double[means.length];
    for (int row : rows) {
      double rowWeight = weight.applyAsDouble(row);
      for (int c = 0; c < means.length; c++) {
        means[c] += rowWeight * x[row][c] / total;
      }
    }
    for (int row : rows) {
      double rowWeight = weight.applyAsDouble(row);
      for (int c = 0; c < means.length; c++) {
        variances[c] += rowWeight * (x[row][c] - means[c]) * (x[row][c] - means[c]) / total;
      }
    }
    return new ClassMoments(total, means, variances);
  }
}
