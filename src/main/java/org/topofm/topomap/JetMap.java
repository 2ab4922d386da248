package org.topofm.topomap;

import java.util.stream.IntStream;
import org.topofm.montage.Layout;

/**
 * A grid of values from 0 to 1, enlarged bilinearly with its corner cells on the corner pixels, in
 * MATLAB's {@code jet(256)}.
 */
public final class JetMap implements Picture {
  private static final int[] PALETTE =
      IntStream.range(0, 256)
          .map(level -> (ramp(level, 3) << 16) | (ramp(level, 2) << 8) | ramp(level, 1))
          .toArray();

  /** The grid's nine rows at full width, in colour levels. */
  private final double[][] wide;

  public JetMap(double[][] grid, int side) {
    wide = new double[Layout.SIDE][side];
    for (int x = 0; x < side; x++) {
      int cell = cell(x);
      double share = share(x);
      for (int row = 0; row < Layout.SIDE; row++) {
        wide[row][x] = 256 * (grid[row][cell] + share * (grid[row][cell + 1] - grid[row][cell]));
      }
    }
  }

  private int cell(int pixel) {
    return Math.min(Layout.SIDE - 2, pixel * (Layout.SIDE - 1) / (wide[0].length - 1));
  }

  private double share(int pixel) {
    return pixel * (Layout.SIDE - 1.0) / (wide[0].length - 1) - cell(pixel);
  }

  /** The colour of a value from 0 to 1. */
  public static int colour(double value) {
    return PALETTE[Math.max(0, Math.min(255, (int) (256 * value)))];
  }

  @Override
  public void drawRow(int y, int[] rgb) {
    double[] above = wide[cell(y)];
    double[] below = wide[cell(y) + 1];
    double share = share(y);
    for (int x = 0; x < above.length; x++) {
      rgb[x] = PALETTE[Math.min(255, (int) (above[x] + share * (below[x] - above[x]))) & 255];
    }
  }

  private static int ramp(int level, int centre) {
    return (int)
        Math.round(255 * Math.max(0, Math.min(1, 1.5 - Math.abs((level + 1) / 64.0 - centre))));
  }
}
