package org.topofm.map.topomap;

/**
 * A square grid of values from 0 to 1, resized bilinearly with its corners on the corner pixels.
 */
public final class GridPicture implements Picture {
  /** The grid's rows at full width, in colour levels. */
  private final double[][] wide;

  private final Colours colours;

  public GridPicture(double[][] grid, int side, Colours colours) {
    this.colours = colours;
    wide = new double[grid.length][side];
    for (int x = 0; x < side; x++) {
      int cell = cell(x);
      double share = share(x);
      for (int row = 0; row < grid.length; row++) {
        wide[row][x] = 256 * (grid[row][cell] + share * (grid[row][cell + 1] - grid[row][cell]));
      }
    }
  }

  private int cell(int pixel) {
    return Math.min(wide.length - 2, pixel * (wide.length - 1) / (wide[0].length - 1));
  }

  private double share(int pixel) {
    return pixel * (wide.length - 1.0) / (wide[0].length - 1) - cell(pixel);
  }

  @Override
  public void drawRow(int y, int[] rgb) {
    double[] above = wide[cell(y)];
    double[] below = wide[cell(y) + 1];
    double share = share(y);
    for (int x = 0; x < above.length; x++) {
      rgb[x] = colours.ofLevel((int) (above[x] + share * (below[x] - above[x])));
    }
  }
}
