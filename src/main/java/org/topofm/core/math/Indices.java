package org.topofm.core.math;

import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Searches over the numbers 0 to {@code count - 1}. */
public final class Indices {
  private Indices() {}

  /** The one with the largest value; the first among equals. */
  public static int ofLargest(int count, IntToDoubleFunction value) {
    return IntStream.range(0, count)
        .reduce(0, (a, b) -> value.applyAsDouble(b) > value.applyAsDouble(a) ? b : a);
  }
}
