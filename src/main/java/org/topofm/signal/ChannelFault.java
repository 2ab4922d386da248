package org.topofm.signal;

import org.topofm.core.Keyed;

/** What is wrong with a channel of one recording. Caches store the ordinals, so the order stays. */
public enum ChannelFault implements Keyed {
  NONE,
  /** Not in the file, or marked as bad there. */
  MISSING,
  FLAT,
  WILD,
  UNCORRELATED
}
