package org.topofm.feature;

import java.util.Arrays;
import java.util.stream.DoubleStream;

/**
 * The correlation dimension after Grassberger and Procaccia (1983), over ten radii from 0.1 to 0.5
 * deviations.
 */
record CorrelationDimension(int dimension, int lag) {
  private static final int RADII = 10;

  /** Dropping this many bits of a double leaves 256 cells an octave. */
  private static final int SHIFT = 44;

  double of(double[] x, double deviation) {
    if (!(deviation > 1e-100 && deviation < 1e100)) {
      return Double.NaN;
    }
    double[] radii = new double[RADII];
    Arrays.setAll(radii, r -> 0.1 * deviation * Math.pow(5, r / (RADII - 1.0)));
    long[] counts =
        count(DelayVectors.sorted(x, x.length - (dimension - 1) * lag, dimension, lag), radii);
    for (int r = 1; r < RADII; r++) {
      counts[r] += counts[r - 1];
    }
    return Series.slope(RADII, r -> Math.log(radii[r]), r -> Math.log((double) counts[r]));
  }

  /**
   * Pairs by the smallest radius that holds them. A table on the squared distance's top bits finds
   * that radius.
   */
  private long[] count(DelayVectors vectors, double[] radii) {
    double[] limits =
        DoubleStream.concat(
                Arrays.stream(radii).map(CorrelationDimension::largestSquare),
                DoubleStream.of(Double.POSITIVE_INFINITY))
            .toArray();
    int lowest = cell(limits[0]) - 1;
    byte[] table = new byte[cell(limits[RADII - 1]) - lowest + 2];
    for (int cell = 1, r = 0; cell < table.length; cell++) {
      while (r < RADII && cell(limits[r]) < lowest + cell) {
        r++;
      }
      table[cell] = (byte) r;
    }
    double[][] c = vectors.coordinates();
    int[] ends = vectors.windowEnds(Math.nextUp(radii[RADII - 1]));
    long[] counts = new long[RADII + 1];
    double[] squares = new double[ends.length];
    for (int i = 0; i < ends.length; i++) {
      Arrays.fill(squares, i + 1, ends[i], 0);
      for (double[] coordinate : c) {
        addSquares(coordinate, i, ends[i], squares);
      }
      bin(squares, i + 1, ends[i], table, lowest, limits, counts);
    }
    return counts;
  }

  private static void addSquares(double[] coordinate, int i, int end, double[] squares) {
    double value = coordinate[i];
    for (int j = i + 1; j < end; j++) {
      squares[j] += (coordinate[j] - value) * (coordinate[j] - value);
    }
  }

  private static void bin(
      double[] squares,
      int from,
      int to,
      byte[] table,
      int lowest,
      double[] limits,
      long[] counts) {
    for (int j = from; j < to; j++) {
      int r = table[Math.max(0, Math.min(table.length - 1, cell(squares[j]) - lowest))];
      if (squares[j] > limits[r]) {
        r++;
      }
      counts[r]++;
    }
  }

  private static int cell(double square) {
    return (int) (Double.doubleToRawLongBits(square) >>> SHIFT);
  }

  /**
   * The largest number whose square root is within {@code radius}, so that no root has to be taken.
   */
  private static double largestSquare(double radius) {
    double square = radius * radius;
    while (Math.sqrt(square) <= radius) {
      square = Math.nextUp(square);
    }
    while (Math.sqrt(square) > radius) {
      square = Math.nextDown(square);
    }
    return square;
  }
}
