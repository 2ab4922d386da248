package org.topofm.model.learn.classifier;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;
import org.topofm.core.Groups;
import org.topofm.model.learn.LabelledRows;

/**
 * What inner folds say of each training subject while it is held out: for each of its classes, the
 * mean score of its rows. Each trial stands alone, and under segment folds so does each row.
 */
record HeldOutScores(List<Unit> units, int[] targets) {
  /** A score for each target, and the summed weight of the rows behind them. */
  record Unit(int label, double weight, double[] scores) {}

  /** From each row's held-out scores. */
  static HeldOutScores of(LabelledRows rows, double[][] scores) {
    int[] unit = rows.units().scored();
    double[] weights = rows.weights();
    List<Integer> all = IntStream.range(0, rows.size()).boxed().toList();
    List<Unit> units = new ArrayList<>();
    for (List<Integer> unitRows :
        Groups.inOrder(all, row -> List.of(unit[row], rows.labels()[row])).values()) {
      double weight = unitRows.stream().mapToDouble(row -> weights[row]).sum();
      units.add(
          new Unit(
              rows.labels()[unitRows.get(0)],
              weight,
              Model.mean(unitRows.stream().map(row -> scores[row]).toList())));
    }
    return new HeldOutScores(units, rows.targets());
  }

  /**
   * For each scorer, the score midway between its class's mean and the rest's. The best cut between
   * single subjects would hang on the few nearest to it, and a small class has few.
   */
  double[] thresholds() {
    double[] thresholds = new double[targets.length];
    Arrays.setAll(thresholds, s -> (mean(s, true) + mean(s, false)) / 2);
    return thresholds;
  }

  /** The weighted share of units that the thresholds put right: their balanced accuracy. */
  double balancedAccuracy() {
    double[] thresholds = thresholds();
    double right = 0;
    for (Unit unit : units) {
      boolean hit =
          Model.predicted(MathArrays.ebeSubtract(unit.scores(), thresholds)) == unit.label();
      right += hit ? unit.weight() : 0;
    }
    return right / units.stream().mapToDouble(Unit::weight).sum();
  }

  private double mean(int scorer, boolean members) {
    List<Unit> side =
        units.stream().filter(unit -> (unit.label() == targets[scorer]) == members).toList();
    return side.stream().mapToDouble(unit -> unit.weight() * unit.scores()[scorer]).sum()
        / side.stream().mapToDouble(Unit::weight).sum();
  }
}
