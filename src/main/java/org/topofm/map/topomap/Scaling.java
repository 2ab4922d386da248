package org.topofm.map.topomap;

import org.topofm.core.Keyed;

/** How a feature's values are brought to 0..1. */
public enum Scaling implements Keyed {
  /** Min-max within each map. */
  MAP,
  /** Min-max over a recording. */
  RECORDING,
  /** Between the ends of a given range. */
  FIXED,
  /** By each electrode's {@link Norms}, which are fitted. */
  Z
}
