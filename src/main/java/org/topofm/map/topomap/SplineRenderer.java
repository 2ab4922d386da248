package org.topofm.map.topomap;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.topofm.core.io.Json;
import org.topofm.input.montage.Position;
import org.topofm.input.montage.Scalp;

/** The head from above, filled by spherical splines. */
final class SplineRenderer implements Renderer {
  /** The spline is smooth, so a larger map is enlarged from this many points a side. */
  private static final int POINTS = 32;

  private final List<Position> places;
  private final Colours colours;
  private @Nullable Scalp scalp;

  SplineRenderer(List<Position> places, Colours colours) {
    this.places = places;
    this.colours = colours;
  }

  @Override
  public double[][] grid(double[] values) {
    return scalp().grid(values);
  }

  @Override
  public Colours colours() {
    return colours;
  }

  @Override
  public String key() {
    return "spline " + colours.key() + Json.compact(places);
  }

  private synchronized Scalp scalp() {
    if (scalp == null) {
      scalp = new Scalp(places, POINTS, Scalp.reach(places));
    }
    return scalp;
  }
}
