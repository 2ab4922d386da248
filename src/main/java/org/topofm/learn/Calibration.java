package org.topofm.learn;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import smile.classification.PlattScaling;

/**
 * Platt's (1999) scaling, fitted to each held-out group's mean score. The result is linear in the
 * score, so the mean of a subject's calibrated segment scores is that subject's log-odds.
 */
final class Calibration {
  private Calibration() {}

  static Model apply(
      Model model, List<LabelledRows.Inner> folds, Function<LabelledRows, Model> fit) {
    Map<Integer, List<double[]>> scores = new TreeMap<>();
    Map<Integer, Integer> labels = new TreeMap<>();
    for (LabelledRows.Inner fold : folds) {
      double[][] held = fit.apply(fold.train()).scores(fold.test().x());
      for (int r = 0; r < held.length; r++) {
        scores.computeIfAbsent(fold.test().groups()[r], group -> new ArrayList<>()).add(held[r]);
        labels.put(fold.test().groups()[r], fold.test().labels()[r]);
      }
    }
    List<double[]> means = scores.values().stream().map(Model::mean).toList();
    int[] targets = folds.get(0).train().targets();
    return new Model(
        model.scorers(),
        model.settings(),
        IntStream.range(0, targets.length)
            .mapToObj(
                s ->
                    line(
                        means.stream().mapToDouble(mean -> mean[s]).toArray(),
                        labels.values().stream()
                            .mapToInt(label -> label == targets[s] ? 1 : -1)
                            .toArray()))
            .toList());
  }

  /**
   * The slope and offset. Scores that point the wrong way in inner folds are flattened to the
   * prior, never reversed.
   */
  private static double[] line(double[] scores, int[] y) {
    PlattScaling platt = PlattScaling.fit(scores, y);
    double slope = -SmileFields.read(PlattScaling.class, "alpha", platt, Double.class);
    double positives = (double) Arrays.stream(y).filter(value -> value > 0).count();
    return slope > 0
        ? new double[] {slope, -SmileFields.read(PlattScaling.class, "beta", platt, Double.class)}
        : new double[] {1e-3, Math.log(positives / (y.length - positives))};
  }
}
