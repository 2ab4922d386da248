package org.topofm.model.evaluate;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.topofm.core.math.Indices;
import org.topofm.model.design.Design;
import org.topofm.model.learn.Folds;

/** Says in which fold each row is tested. The rest of the main cohort trains that fold. */
interface SplitRule {
  int NEVER_TESTED = -1;

  int[] folds(Protocol protocol, Design design, long seed);

  default List<String> options() {
    return List.of();
  }

  /**
   * Assigns the protocol's units. {@code rule} takes each unit's stratum and gives its fold.
   * Subjects are those of the whole study, so every pipeline gets the same folds.
   */
  static int[] assign(Protocol protocol, Design design, UnaryOperator<int[]> rule) {
    int[] internal = design.internal();
    if (!protocol.bySubject()) {
      int[] units = protocol.units(design, internal);
      return spread(design, Indices.pick(rule.apply(design.labels(firstRows(units))), units));
    }
    int[] folds =
        rule.apply(design.classesOf().values().stream().mapToInt(Folds::stratum).toArray());
    Map<Integer, Integer> foldOf = new HashMap<>();
    design.classesOf().keySet().forEach(group -> foldOf.put(group, folds[foldOf.size()]));
    return spread(
        design,
        Arrays.stream(design.groups(internal))
            .map(group -> requireNonNull(foldOf.get(group)))
            .toArray());
  }

  /** The first row of each unit, where units are numbered in the order of their rows. */
  static int[] firstRows(int[] units) {
    return Indices.where(units.length, row -> row == 0 || units[row] != units[row - 1]);
  }

  /** The folds of all rows, from those of the main cohort's, which come first. */
  static int[] spread(Design design, int[] internal) {
    int[] folds = Arrays.copyOf(internal, design.size());
    Arrays.fill(folds, internal.length, folds.length, NEVER_TESTED);
    return folds;
  }
}
