package org.topofm.design;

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
 * One exchange of a design's labels. Groups of one class exchange theirs, and a group that is in
 * several classes has those permuted within it.
 *
 * @param taken the classes that each group takes, in the order in which they replace its own
 */
public record Permutation(Design design, Map<Integer, int[]> taken) {
  static Permutation identity(Design design) {
    Map<Integer, int[]> taken = new HashMap<>();
    design.classesOf().forEach((group, classes) -> taken.put(group, classes.stream().toArray()));
    return new Permutation(design, taken);
  }

  static Permutation random(Design design, long seed, IntUnaryOperator blockOf) {
    Map<Integer, int[]> real = identity(design).taken;
    Map<Integer, int[]> taken = new HashMap<>();
    real.forEach(
        (group, classes) ->
            taken.put(
                group,
                Indices.pick(
                    classes, Seeds.permutation(classes.length, Seeds.of(seed, 1L + group)))));
    List<Integer> plain =
        design.classesOf().keySet().stream()
            .filter(group -> requireNonNull(real.get(group)).length == 1)
            .toList();
    Groups.sorted(plain, blockOf::applyAsInt)
        .forEach(
            (block, groups) -> {
              int[] order =
                  Seeds.permutation(groups.size(), block == 0 ? seed : Seeds.of(seed, -block));
              for (int i = 0; i < order.length; i++) {
                taken.put(groups.get(i), requireNonNull(real.get(groups.get(order[i]))));
              }
            });
    return new Permutation(design, taken);
  }

  /** A row's new label. */
  public int label(int row) {
    Design.Member member = design.member(row);
    int label = design.label(row);
    return member.external()
        ? label
        : requireNonNull(taken.get(member.group()))[
            requireNonNull(design.classesOf().get(member.group())).get(0, label).cardinality()];
  }

  /** The design under the new labels. */
  public Design applied() {
    List<Design.Row> rows = new ArrayList<>();
    design
        .rows()
        .forEach(row -> rows.add(new Design.Row(row.member(), row.segment(), label(rows.size()))));
    Map<Integer, BitSet> classesOf = new LinkedHashMap<>();
    for (int group : design.classesOf().keySet()) {
      Arrays.stream(requireNonNull(taken.get(group)))
          .forEach(classesOf.computeIfAbsent(group, absent -> new BitSet())::set);
    }
    return new Design(design.source(), design.classes(), design.members(), rows, classesOf);
  }
}
