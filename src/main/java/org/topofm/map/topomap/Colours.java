package org.topofm.map.topomap;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.topofm.core.Keyed;

/** How a value from 0 to 1 becomes a pixel, in 256 levels. */
public enum Colours implements Keyed {
  /** MATLAB's {@code jet(256)}. */
  JET(level -> (ramp(level, 3) << 16) | (ramp(level, 2) << 8) | ramp(level, 1)),
  GREY(level -> level * 0x010101),

  /**
   * Three features in one map, each as a grey of which one colour is taken (Bashivan et al., 2016).
   */
  RGB(level -> level * 0x010101);

  @SuppressWarnings("ImmutableEnumChecker") // Nothing writes to it.
  private final int[] palette;

  Colours(IntUnaryOperator ofLevel) {
    palette = IntStream.range(0, 256).map(ofLevel).toArray();
  }

  /** How many features one map shows. */
  public int planes() {
    return this == RGB ? 3 : 1;
  }

  /** Draws the square grid of each plane, given one below the other. */
  public Picture picture(double[][] grids, int side) {
    if (planes() == 1) {
      return new GridPicture(grids, side, this);
    }
    int rows = grids.length / planes();
    List<GridPicture> planes =
        IntStream.range(0, planes())
            .mapToObj(
                p ->
                    new GridPicture(
                        Arrays.copyOfRange(grids, p * rows, (p + 1) * rows), side, this))
            .toList();
    int[] grey = new int[side];
    return (y, rgb) -> {
      Arrays.fill(rgb, 0, side, 0);
      for (GridPicture plane : planes) {
        plane.drawRow(y, grey);
        for (int x = 0; x < side; x++) {
          rgb[x] = (rgb[x] << 8) | (grey[x] & 255);
        }
      }
    };
  }

  /** The colour of a value, as {@code 0xRRGGBB}. */
  public int of(double value) {
    return ofLevel((int) (256 * value));
  }

  int ofLevel(int level) {
    return palette[Math.max(0, Math.min(255, level))];
  }

  private static int ramp(int level, int centre) {
    return (int)
        Math.round(255 * Math.max(0, Math.min(1, 1.5 - Math.abs((level + 1) / 64.0 - centre))));
  }
}
