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
  private static final int[] CELL =
      IntStream.range(0, SIDE)
          .map(pixel -> Math.min(Layout.SIDE - 2, pixel * (Layout.SIDE - 1) / (SIDE - 1)))
          .toArray();
  private static final double[] SHARE =
      IntStream.range(0, SIDE)
          .mapToDouble(pixel -> pixel * (Layout.SIDE - 1.0) / (SIDE - 1) - CELL[pixel])
          .toArray();

  /** The grid's nine rows at full width, in colour levels. */
  private final double[][] wide = new double[Layout.SIDE][SIDE];

  public JetMap(double[][] grid) {
    for (int row = 0; row < Layout.SIDE; row++) {
      for (int x = 0; x < SIDE; x++) {
        wide[row][x] =
            256 * (grid[row][CELL[x]] + SHARE[x] * (grid[row][CELL[x] + 1] - grid[row][CELL[x]]));
      }
    }
  }

  /** The colour of a value from 0 to 1. */
  public static int colour(double value) {
    return PALETTE[Math.max(0, Math.min(255, (int) (256 * value)))];
  }

  @Override
  public void drawRow(int y, int[] rgb) {
    double[] above = wide[CELL[y]];
    double[] below = wide[CELL[y] + 1];
    double share = SHARE[y];
    for (int x = 0; x < SIDE; x++) {
      rgb[x] = PALETTE[Math.min(255, (int) (above[x] + share * (below[x] - above[x]))) & 255];
    }
  }

  private static int ramp(int level, int centre) {
    return (int)
        Math.round(255 * Math.max(0, Math.min(1, 1.5 - Math.abs((level + 1) / 64.0 - centre))));
  }
}
