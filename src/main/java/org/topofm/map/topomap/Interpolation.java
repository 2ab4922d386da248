package org.topofm.map.topomap;

import org.topofm.core.Keyed;

/** How a map is filled between its electrodes. */
public enum Interpolation implements Keyed {
  /** The papers' 9x9 grid, whose empty cells take their neighbours' mean. */
  GRID,
  /** Spherical splines between the electrodes' places on the head. */
  SPLINE
}
