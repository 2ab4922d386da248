package org.topofm.feature;

import smile.sort.QuickSort;

/**
 * Delay vectors in rising order of their first coordinate, so that a search for close pairs can
 * stop early.
 *
 * @param coordinates one array a dimension; NaN where a vector runs past the end of the series
 */
record DelayVectors(double[][] coordinates) {
  static DelayVectors sorted(double[] x, int count, int dimension, int lag) {
    double[][] coordinates = new double[dimension][count];
    System.arraycopy(x, 0, coordinates[0], 0, count);
    int[] order = QuickSort.sort(coordinates[0]);
    for (int d = 1; d < dimension; d++) {
      for (int i = 0; i < count; i++) {
        coordinates[d][i] = order[i] + d * lag < x.length ? x[order[i] + d * lag] : Double.NaN;
      }
    }
    return new DelayVectors(coordinates);
  }

  /**
   * For each vector, the end of the stretch after it whose first coordinates lie within {@code
   * radius}.
   */
  int[] windowEnds(double radius) {
    double[] first = coordinates[0];
    int[] ends = new int[first.length];
    for (int i = 0, end = 0; i < first.length; i++) {
      while (end < first.length && first[end] - first[i] <= radius) {
        end++;
      }
      ends[i] = end;
    }
    return ends;
  }
}
