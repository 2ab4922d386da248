package org.topofm.model.evaluate;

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

  /** The rows of a test cohort come last, and may be left off. */
  int[] folds(Protocol protocol, Design design, long seed);

  default List<String> options() {
    return List.of();
  }

  /**
   * Assigns the protocol's units. {@code rule} takes the class or mix of classes of each unit, and
   * gives its fold. Subjects are those of the whole study, so every pipeline gets the same folds.
   */
  static int[] assign(Protocol protocol, Design design, UnaryOperator<int[]> rule) {
    if (!protocol.bySubject()) {
      return byUnit(protocol, design, firsts -> rule.apply(design.labels(firsts)));
    }
    int[] folds =
        rule.apply(design.classesOf().values().stream().mapToInt(Folds::stratum).toArray());
    Map<Integer, Integer> foldOf = new HashMap<>();
    design.classesOf().keySet().forEach(group -> foldOf.put(group, folds[foldOf.size()]));
    return Arrays.stream(design.groups(design.internal())).map(foldOf::get).toArray();
  }

  /** Assigns trials or segments. {@code rule} takes the first row of each, and gives its fold. */
  static int[] byUnit(Protocol protocol, Design design, UnaryOperator<int[]> rule) {
    int[] units = protocol.units(design, design.internal());
    return Indices.pick(
        rule.apply(Indices.where(units.length, row -> row == 0 || units[row] != units[row - 1])),
        units);
  }
}
