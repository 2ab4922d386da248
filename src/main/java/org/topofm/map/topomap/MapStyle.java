package org.topofm.map.topomap;

import java.util.Map;
import org.topofm.input.montage.Position;

/**
 * What a map looks like.
 *
 * @param size its side in pixels
 * @param places under {@code spline}, where the drawn channels lie; a cohort fills them in
 */
public record MapStyle(
    Colours colours, int size, Interpolation interpolation, Map<String, Position> places) {
  public static final MapStyle PAPER =
      new MapStyle(Colours.JET, Picture.SIDE, Interpolation.GRID, Map.of());
  public static final int SMALLEST = 8;
  public static final int LARGEST = 1024;

  MapStyle at(Map<String, Position> others) {
    return new MapStyle(colours, size, interpolation, others);
  }
}
