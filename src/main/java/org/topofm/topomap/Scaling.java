package org.topofm.topomap;

import org.topofm.core.Keyed;

/** What the min-max scaling of a map spans. */
public enum Scaling implements Keyed {
  MAP,
  RECORDING,
  FIXED
}
