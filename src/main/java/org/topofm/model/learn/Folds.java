package org.topofm.model.learn;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.topofm.core.math.Seeds;

/** Stratified folds. */
public final class Folds {
  private Folds() {}

  /**
   * Each unit's fold. The classes are shuffled and spread over the folds in turn, so fold sizes
   * differ by one at most.
   */
  public static int[] stratified(int[] labels, int folds, long seed) {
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
    Map<Integer, BitSet> classesOf = classesOf(labels, groups);
    int count = folds;
    for (int label : Arrays.stream(labels).distinct().toArray()) {
      count =
          (int)
              Math.min(
                  count, classesOf.values().stream().filter(classes -> classes.get(label)).count());
    }
    int[] ids = classesOf.keySet().stream().mapToInt(id -> id).toArray();
    int[] fold =
        stratified(classesOf.values().stream().mapToInt(Folds::stratum).toArray(), count, seed);
    List<boolean[]> all = new ArrayList<>();
    for (int f = 0; f < count; f++) {
      boolean[] held = new boolean[labels.length];
      for (int i = 0; i < held.length; i++) {
        held[i] = fold[Arrays.binarySearch(ids, groups[i])] == f;
      }
      if (distinct(side(labels, held, false)) < distinct(labels)) {
        return List.of();
      }
      all.add(held);
    }
    return all;
  }

  /** The classes that each group has rows of, in the order of the groups' numbers. */
  public static Map<Integer, BitSet> classesOf(int[] labels, int[] groups) {
    Map<Integer, BitSet> classes = new TreeMap<>();
    for (int i = 0; i < labels.length; i++) {
      classes.computeIfAbsent(groups[i], group -> new BitSet()).set(labels[i]);
    }
    return classes;
  }

  /** A number for a set of classes: that of the one class, or a higher one for each mixture. */
  public static int stratum(BitSet classes) {
    return classes.cardinality() == 1
        ? classes.nextSetBit(0)
        : (1 << 30) | (classes.hashCode() & 0xFFFFFF);
  }

  private static long distinct(int[] labels) {
    return Arrays.stream(labels).distinct().count();
  }
}
