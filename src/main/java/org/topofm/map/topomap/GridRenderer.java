package org.topofm.map.topomap;

import java.util.List;
import org.topofm.input.montage.Layout;

/** The papers' maps: the channels on the 9x9 grid, which is filled from them. */
record GridRenderer(Layout layout, List<String> placed, Colours colours) implements Renderer {
  @Override
  public double[][] grid(double[] values) {
    return layout.grid(placed, values);
  }

  /** For jet the cells alone, as caches of version 1 have it. */
  @Override
  public String key() {
    return placed.stream().map(layout.cells()::get).toList()
        + (colours == Colours.JET ? "" : colours.key());
  }
}
