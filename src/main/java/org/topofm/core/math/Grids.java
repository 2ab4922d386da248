package org.topofm.core.math;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Builds every combination of named values. */
public final class Grids {
  private Grids() {}

  /** Each point once for each of {@code values}; the new name changes fastest. */
  public static List<Map<String, String>> extend(
      List<Map<String, String>> points, String name, List<String> values) {
    return points.stream()
        .flatMap(
            point ->
                values.stream()
                    .<Map<String, String>>map(
                        value -> {
                          Map<String, String> next = new TreeMap<>(point);
                          next.put(name, value);
                          return next;
                        }))
        .toList();
  }
}
