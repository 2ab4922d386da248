package org.topofm.input.recording.format;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.topofm.input.recording.Samples;

/**
 * A numeric array of any dimensions, whose values are fetched when they are needed.
 *
 * @param fortran whether the first index is the fastest, as in MATLAB
 */
record Block(int[] shape, boolean fortran, Values values) {
  /** Reads values in the order in which they are stored. */
  interface Values {
    double[] read(long from, int count);
  }

  /** An array in memory, in MATLAB's order. */
  static Block of(int[] shape, double[] all) {
    return new Block(
        shape,
        true,
        (from, count) ->
            count == all.length ? all : Arrays.copyOfRange(all, (int) from, (int) from + count));
  }

  long size() {
    return Arrays.stream(shape).asLongStream().reduce(1, (a, b) -> a * b);
  }

  /** How many of its sides are longer than 1. */
  long rank() {
    return Arrays.stream(shape).filter(side -> side > 1).count();
  }

  /** The same values, without sides of 1 beyond {@code dimensions}, or with more of them. */
  Block in(int dimensions) {
    List<Integer> sides = new ArrayList<>(Arrays.stream(shape).boxed().toList());
    while (sides.size() > dimensions && sides.contains(1)) {
      sides.remove(Integer.valueOf(1));
    }
    while (sides.size() < dimensions) {
      sides.add(1);
    }
    return new Block(sides.stream().mapToInt(side -> side).toArray(), fortran, values);
  }

  /** How far apart the neighbours along an axis are stored. */
  long stride(int axis) {
    return (fortran ? Arrays.stream(shape, 0, axis) : Arrays.stream(shape, axis + 1, shape.length))
        .asLongStream()
        .reduce(1, (a, b) -> a * b);
  }

  double[] all() {
    return values.read(0, (int) Math.min(Integer.MAX_VALUE - 8, size()));
  }

  /** A matrix as a signal. */
  Samples signal(boolean channelsInRows) {
    double[] all = all();
    int across = (int) stride(channelsInRows ? 0 : 1);
    int along = (int) stride(channelsInRows ? 1 : 0);
    return Samples.of((c, t) -> all[c * across + t * along]);
  }
}
