package org.topofm.learn;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.topofm.core.math.Seeds;

/** Deals units into stratified folds. */
public final class Folds {
  private Folds() {}

  /**
   * Each unit's fold. The classes are shuffled and dealt one after another, so fold sizes differ by
   * one at most.
   */
  public static int[] deal(int[] labels, int folds, long seed) {
    int[] order = shuffled(labels, seed);
    int[] fold = new int[labels.length];
    for (int i = 0; i < order.length; i++) {
      fold[order[i]] = i % folds;
    }
    return fold;
  }

  /** The units sorted by class, and in seeded random order within each. */
  public static int[] shuffled(int[] labels, long seed) {
    return Arrays.stream(Seeds.permutation(labels.length, seed))
        .boxed()
        .sorted(Comparator.comparingInt(unit -> labels[unit]))
        .mapToInt(Integer::intValue)
        .toArray();
  }

  /** The rows that an inner fold holds out, or the others. */
  public static int[] side(int[] rows, boolean[] held, boolean wanted) {
    return IntStream.range(0, rows.length)
        .filter(i -> held[i] == wanted)
        .map(i -> rows[i])
        .toArray();
  }

  /**
   * For each of up to {@code folds} folds by group, which rows it holds out; none if a class has a
   * single group.
   */
  public static List<boolean[]> inner(int[] labels, int[] groups, int folds, long seed) {
    SortedMap<Integer, Integer> labelOf = new TreeMap<>();
    for (int i = 0; i < labels.length; i++) {
      labelOf.putIfAbsent(groups[i], labels[i]);
    }
    int count =
        (int)
            Math.min(
                folds,
                Collections.min(
                    labelOf.values().stream()
                        .collect(Collectors.groupingBy(label -> label, Collectors.counting()))
                        .values()));
    int[] ids = labelOf.keySet().stream().mapToInt(Integer::intValue).toArray();
    int[] fold = deal(labelOf.values().stream().mapToInt(Integer::intValue).toArray(), count, seed);
    return IntStream.range(0, count < 2 ? 0 : count)
        .mapToObj(
            f -> {
              boolean[] held = new boolean[labels.length];
              for (int i = 0; i < held.length; i++) {
                held[i] = fold[Arrays.binarySearch(ids, groups[i])] == f;
              }
              return held;
            })
        .toList();
  }
}
