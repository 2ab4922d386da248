package org.topofm.model.learn.classifier;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import smile.classification.PlattScaling;

/**
 * Whether scores become log-odds, by Platt's (1999) scaling of held-out subjects' mean scores. It
 * is linear, so the mean of a subject's calibrated segment scores is that subject's log-odds.
 */
public enum Calibration {
  NONE,
  /** One slope about the thresholds, which changes no prediction. */
  SLOPE,
  /** A slope and an offset for each scorer. Balanced classes keep their thresholds even so. */
  PLATT;

  /** The slope and offset that each scorer's score goes through. */
  List<double[]> lines(HeldOutScores held, boolean balanced) {
    int scorers = held.targets().length;
    List<double[]> platt =
        IntStream.range(0, this == NONE ? 0 : scorers).mapToObj(s -> platt(held, s)).toList();
    if (this == PLATT && !balanced) {
      return platt;
    }
    double slope = platt.stream().mapToDouble(line -> line[0]).average().orElse(1);
    double[] thresholds = balanced ? held.thresholds() : new double[scorers];
    return Arrays.stream(thresholds).mapToObj(cut -> new double[] {slope, -slope * cut}).toList();
  }

  /** The slope that turns some held-out units' scores into log-odds, and changes no prediction. */
  public static double slope(List<double[]> scores, int[] labels) {
    int scorers = scores.get(0).length;
    List<HeldOutScores.Unit> units =
        IntStream.range(0, labels.length)
            .mapToObj(u -> new HeldOutScores.Unit(labels[u], 1, scores.get(u)))
            .toList();
    return SLOPE.lines(
            new HeldOutScores(
                units, scorers == 1 ? new int[] {1} : IntStream.range(0, scorers).toArray()),
            false)
        .get(0)[0];
  }

  /** Scores that point the wrong way in inner folds are flattened to the prior, never reversed. */
  private static double[] platt(HeldOutScores held, int scorer) {
    double[] scores = held.units().stream().mapToDouble(unit -> unit.scores()[scorer]).toArray();
    int[] y =
        held.units().stream()
            .mapToInt(unit -> unit.label() == held.targets()[scorer] ? 1 : -1)
            .toArray();
    PlattScaling platt = PlattScaling.fit(scores, y);
    double slope = -SmileFields.read(PlattScaling.class, "alpha", platt, Double.class);
    double positives = (double) Arrays.stream(y).filter(value -> value > 0).count();
    return slope > 0
        ? new double[] {slope, -SmileFields.read(PlattScaling.class, "beta", platt, Double.class)}
        : new double[] {1e-3, Math.log(positives / (y.length - positives))};
  }
}
