package org.topofm.study.control;

import java.util.Arrays;
import java.util.Collections;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.ranking.NaturalRanking;
import org.topofm.core.math.Floats;
import org.topofm.model.design.Design;
import org.topofm.model.design.Row;
import org.topofm.model.evaluate.Protocol;
import org.topofm.model.evaluate.Result;
import org.topofm.model.evaluate.Split;

/**
 * Some values of each of the headline's trials, and how well they alone give the label.
 *
 * @param design has a row a trial, and so has {@code values}
 */
record TrialValues(Design design, double[][] values) {
  static TrialValues of(Evidence evidence, Function<Row, double[]> ofTrial) {
    Design trials = evidence.table().design().byTrial();
    return new TrialValues(trials, trials.rows().stream().map(ofTrial).toArray(double[][]::new));
  }

  /**
   * Each value as its rank among those of its own subject, from -1 to 1. That takes no label, and
   * leaves out what sets subjects apart.
   */
  TrialValues withinSubjects() {
    double[][] ranked = new double[values.length][values[0].length];
    for (int[] own : design.by(row -> design.member(row).subject(), design.all())) {
      for (int c = 0; c < ranked[0].length; c++) {
        int column = c;
        double[] ranks =
            new NaturalRanking()
                .rank(Arrays.stream(own).mapToDouble(row -> values[row][column]).toArray());
        for (int i = 0; i < own.length; i++) {
          ranked[own[i]][c] = (2 * ranks[i] - 1) / own.length - 1;
        }
      }
    }
    return new TrialValues(design, ranked);
  }

  /**
   * One repeat of the headline's protocol; empty if no value varies in one of its training sets.
   */
  Optional<Result> scored(Evidence evidence, String name) {
    Protocol once = evidence.protocol.withRepeats(1);
    if (once.splits(design, evidence.seed).stream()
        .map(Split::train)
        .anyMatch(
            train ->
                Arrays.stream(train)
                    .allMatch(row -> Arrays.equals(values[row], values[train[0]])))) {
      return Optional.empty();
    }
    return Optional.of(
        evidence.scoreValues(
            name,
            design,
            Collections.nCopies(values[0].length, name),
            Stream.of(values).map(Floats::narrow).toArray(float[][]::new),
            once));
  }

  /**
   * Whether a result is shown to lie above an AUC. One subject has no interval, so there it has to
   * lie well above.
   */
  static boolean exceeds(Result result, double auc) {
    return Double.isNaN(result.auc().low())
        ? result.auc().value() > auc + 0.15
        : result.auc().low() > auc;
  }

  static String figures(Result result) {
    return "a balanced accuracy of "
        + result.balanced().percent()
        + " and an AUC of "
        + result.auc().fraction();
  }
}
