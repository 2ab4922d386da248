package org.topofm.learn;

import java.util.stream.IntStream;
import org.topofm.core.math.Floats;

/** Each column's mean and variance (over n) within one class. */
record ClassMoments(int count, double[] means, double[] variances) {
  static ClassMoments of(float[][] x, int[] y, int label) {
    float[][] rows =
        Floats.rows(x, IntStream.range(0, y.length).filter(i -> y[i] == label).toArray());
    double[] means = new double[x[0].length];
    double[] variances = new double[means.length];
    for (float[] row : rows) {
      for (int c = 0; c < means.length; c++) {
        means[c] += (double) row[c] / rows.length;
      }
    }
    for (float[] row : rows) {
      for (int c = 0; c < means.length; c++) {
        variances[c] += (row[c] - means[c]) * (row[c] - means[c]) / rows.length;
      }
    }
    return new ClassMoments(rows.length, means, variances);
  }
}
