package org.topofm.topomap;

import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.topofm.core.Keyed;

/** How a value from 0 to 1 becomes a pixel, in 256 levels. */
public enum Colours implements Keyed {
  /** MATLAB's {@code jet(256)}. */
  JET(level -> (ramp(level, 3) << 16) | (ramp(level, 2) << 8) | ramp(level, 1)),
  GREY(level -> level * 0x010101);

  @SuppressWarnings("ImmutableEnumChecker") // Nothing writes to it.
  private final int[] palette;

  Colours(IntUnaryOperator ofLevel) {
    palette = IntStream.range(0, 256).map(ofLevel).toArray();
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
