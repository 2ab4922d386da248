package org.topofm.core.math;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Searches over the numbers 0 to {@code count - 1}. */
public final class Indices {
  private Indices() {}

  /** All of them in rising order of their values; equals keep their order. */
  public static int[] sorted(int count, IntToDoubleFunction value) {
    Comparator<Integer> order = Comparator.comparingDouble(value::applyAsDouble);
    return IntStream.range(0, count).boxed().sorted(order).mapToInt(i -> i).toArray();
  }

  /** Those that pass a test. */
  public static int[] where(int count, IntPredicate test) {
    return IntStream.range(0, count).filter(test).toArray();
  }

  /** At most {@code most} of the values, evenly spread. */
  public static int[] evenly(int[] values, int most) {
    int count = Math.min(most, values.length);
    return IntStream.range(0, count)
        .map(i -> values[(int) ((long) i * values.length / count)])
        .toArray();
  }

  /** At most {@code most} of the numbers below {@code count}, evenly spread. */
  public static int[] evenly(int count, int most) {
    return evenly(IntStream.range(0, count).toArray(), most);
  }

  public static <T> List<T> evenly(List<T> values, int most) {
    return Arrays.stream(evenly(values.size(), most)).mapToObj(values::get).toList();
  }

  /** The values at some positions. */
  public static int[] pick(int[] values, int[] positions) {
    return Arrays.stream(positions).map(i -> values[i]).toArray();
  }

  /** Where each of some values stands among all, which are in rising order. */
  public static int[] positions(int[] some, int[] all) {
    return Arrays.stream(some).map(value -> Arrays.binarySearch(all, value)).toArray();
  }

  /** The one with the largest value; the first among equals. */
  public static int ofLargest(int count, IntToDoubleFunction value) {
    return IntStream.range(0, count)
        .reduce(0, (a, b) -> value.applyAsDouble(b) > value.applyAsDouble(a) ? b : a);
  }

  /** Consecutive parts of {@code length} values; the last may be shorter. */
  public static List<int[]> parts(int[] all, int length) {
    return IntStream.iterate(0, from -> from < all.length, from -> from + length)
        .mapToObj(from -> Arrays.copyOfRange(all, from, Math.min(all.length, from + length)))
        .toList();
  }
}
