package org.topofm.model.design;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import org.topofm.core.Groups;
import org.topofm.core.math.Indices;
import org.topofm.core.math.Seeds;

/**
 * One exchange of a design's labels, in two layers. Whole groups exchange their sets of classes,
 * and each group's classes are put in another order. A statistic of the differences between
 * subjects takes the first layer, one of those within subjects the second, and a model takes both.
 *
 * @param taken the classes that each group has taken from another
 * @param reordered each group's real classes in their new order
 */
public record Permutation(Design design, Map<Integer, int[]> taken, Map<Integer, int[]> reordered) {
  static Permutation identity(Design design) {
    Map<Integer, int[]> real = new HashMap<>();
    design.classesOf().forEach((group, classes) -> real.put(group, classes.stream().toArray()));
    return new Permutation(design, real, real);
  }

  static Permutation random(Design design, long seed, IntUnaryOperator blockOf) {
    Permutation real = identity(design);
    Permutation drawn = new Permutation(design, new HashMap<>(), new HashMap<>());
    Groups.sorted(List.copyOf(design.classesOf().keySet()), blockOf::applyAsInt)
        .forEach(
            (block, groups) -> {
              int[] order =
                  Seeds.permutation(groups.size(), block == 0 ? seed : Seeds.of(seed, -block));
              for (int i = 0; i < order.length; i++) {
                int group = groups.get(i);
                long ofGroup = Seeds.of(seed, 1L + group);
                drawn.taken.put(group, shuffled(real.classes(groups.get(order[i])), ofGroup));
                drawn.reordered.put(group, shuffled(real.classes(group), ofGroup));
              }
            });
    return drawn;
  }

  private static int[] shuffled(int[] classes, long seed) {
    return classes.length == 1
        ? classes
        : Indices.pick(classes, Seeds.permutation(classes.length, seed));
  }

  /** The classes of a whole group, after the first layer. */
  public int[] classes(int group) {
    return requireNonNull(taken.get(group));
  }

  /** The label of a row of the main cohort, after the second layer alone. */
  public int labelWithin(int row) {
    return label(row, reordered);
  }

  /** The design after both layers. A group with fewer classes than it takes keeps the first. */
  Design applied() {
    List<Row> rows = new ArrayList<>();
    Map<Integer, BitSet> classesOf = new LinkedHashMap<>();
    for (Row row : design.rows()) {
      int at = rows.size();
      rows.add(design.member(at).external() ? row : row.labelled(label(at, taken)));
    }
    design
        .classesOf()
        .forEach(
            (group, real) ->
                Arrays.stream(classes(group))
                    .limit(real.cardinality())
                    .forEach(classesOf.computeIfAbsent(group, absent -> new BitSet())::set));
    return new Design(
        design.source(),
        design.classes(),
        design.level(),
        design.members(),
        rows,
        classesOf,
        design.earlier());
  }

  /** A group's n-th class becomes the n-th of its new ones, which repeat if they are fewer. */
  private int label(int row, Map<Integer, int[]> replacements) {
    int group = design.member(row).group();
    int[] classes = requireNonNull(replacements.get(group));
    return classes[
        design.classesOf(group).get(0, design.label(row)).cardinality() % classes.length];
  }
}
