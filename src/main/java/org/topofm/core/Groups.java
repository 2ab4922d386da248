package org.topofm.core;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;

/** Groups a list by a key. Each group keeps the list's order. */
public final class Groups {
  private Groups() {}

  /** The groups in the order of their keys. */
  public static <T, K extends Comparable<K>> Map<K, List<T>> sorted(
      List<T> items, Function<T, K> key) {
    return new TreeMap<>(inOrder(items, key));
  }

  /** The groups in the order of their first items. */
  public static <T, K> Map<K, List<T>> inOrder(List<T> items, Function<T, K> key) {
    Map<K, List<T>> groups = new LinkedHashMap<>();
    for (T item : items) {
      groups.computeIfAbsent(key.apply(item), absent -> new ArrayList<>()).add(item);
    }
    return groups;
  }

  /** Those that are {@code wanted}, or all if none is. */
  public static <T> List<T> preferring(List<T> all, Predicate<T> wanted) {
    return all.stream().anyMatch(wanted) ? all.stream().filter(wanted).toList() : all;
  }
}
