package org.topofm.feature.signal;

import java.util.Arrays;
import org.topofm.core.Keyed;

/**
 * What is wrong with a channel of one recording. The codes are stored in caches, so they never
 * change.
 */
public enum ChannelFault implements Keyed {
  NONE(0),
  /** Not in the file, or marked as bad there. */
  MISSING(1),
  FLAT(2),
  WILD(3),
  UNCORRELATED(4);

  private final int code;

  ChannelFault(int code) {
    this.code = code;
  }

  public static ChannelFault of(double code) {
    return Arrays.stream(values()).filter(fault -> fault.code == code).findFirst().orElseThrow();
  }

  public int code() {
    return code;
  }
}
