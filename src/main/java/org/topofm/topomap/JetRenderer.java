package org.topofm.topomap;

import java.util.List;
import org.topofm.montage.Layout;

/** The papers' maps: the channels on the 9x9 grid, filled, enlarged and coloured with jet. */
record JetRenderer(Layout layout, List<String> placed) implements Renderer {
  @Override
  public Picture draw(double[] scaled, int side) {
    return new JetMap(layout.grid(placed, scaled), side);
  }

  /** The cells alone, as caches of version 1 have it. Any other renderer adds its name. */
  @Override
  public String key() {
    return placed.stream().map(layout.cells()::get).toList().toString();
  }
}
