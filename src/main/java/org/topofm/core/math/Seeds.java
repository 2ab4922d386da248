package org.topofm.core.math;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * Independent random streams from one seed. They rest on {@link Random}, whose sequence every Java
 * release keeps.
 */
public final class Seeds {
  private Seeds() {}

  /** A seed for one part of a job. */
  public static long of(long seed, long part) {
    long mixed = (seed + 0x9E3779B97F4A7C15L) * 0xBF58476D1CE4E5B9L + part;
    mixed = (mixed ^ (mixed >>> 30)) * 0x94D049BB133111EBL;
    return mixed ^ (mixed >>> 31);
  }

  public static Random random(long seed) {
    return new Random(of(seed, 0));
  }

  /** The numbers 0 to {@code count - 1} in random order. */
  public static int[] permutation(int count, long seed) {
    List<Integer> order = new ArrayList<>(IntStream.range(0, count).boxed().toList());
    Collections.shuffle(order, random(seed));
    return order.stream().mapToInt(Integer::intValue).toArray();
  }
}
