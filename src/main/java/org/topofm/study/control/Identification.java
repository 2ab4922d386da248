package org.topofm.study.control;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.topofm.core.math.Indices;
import org.topofm.core.math.Matrices;
import org.topofm.dataset.FeatureTable;
import org.topofm.learn.Standardisation;

/** How well features give away whose segment it is. */
final class Identification {
  private Identification() {}

  /**
   * The share of each subject's later segments whose nearest earlier segment, among all subjects',
   * is their own.
   */
  static OptionalDouble share(FeatureTable data) {
    List<Integer> earlier = new ArrayList<>();
    List<Integer> later = new ArrayList<>();
    IntStream.range(0, data.rows().size())
        .boxed()
        .collect(
            Collectors.groupingBy(
                row -> data.rows().member(row).subject(), TreeMap::new, Collectors.toList()))
        .values()
        .forEach(
            own -> {
              earlier.addAll(own.subList(0, (own.size() + 1) / 2));
              later.addAll(own.subList((own.size() + 1) / 2, own.size()));
            });
    if (later.isEmpty()) {
      return OptionalDouble.empty();
    }
    float[][] raw = earlier.stream().map(row -> data.x()[row]).toArray(float[][]::new);
    Standardisation transform =
        Standardisation.standardising(raw, IntStream.range(0, raw[0].length).toArray());
    float[][] known = transform.apply(raw);
    double[] norms = Matrices.squaredNorms(known);
    int[] right = new int[later.size()];
    Matrices.forEachProduct(
        transform.apply(later.stream().map(row -> data.x()[row]).toArray(float[][]::new)),
        known,
        (products, r) -> {
          int nearest = Indices.ofLargest(known.length, k -> 2 * products[k] - norms[k]);
          right[r] =
              data.rows()
                      .member(earlier.get(nearest))
                      .subject()
                      .equals(data.rows().member(later.get(r)).subject())
                  ? 1
                  : 0;
        });
    return Arrays.stream(right).average();
  }
}
