package org.topofm.model.learn.classifier;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.topofm.core.math.Indices;

/**
 * A fitted classifier. Two classes have one scorer, for the second; more have one each.
 *
 * @param calibration for each scorer the slope and offset that put its threshold at 0 and, if it is
 *     calibrated, turn its score into log-odds; else empty
 */
public record Model(
    List<Scorer> scorers, Map<String, String> settings, List<double[]> calibration) {
  /** For each row, a score a scorer. */
  public double[][] scores(float[][] rows) {
    double[][] scores = new double[rows.length][scorers.size()];
    for (int s = 0; s < scorers.size(); s++) {
      double[] raw = scorers.get(s).score(rows);
      for (int r = 0; r < rows.length; r++) {
        scores[r][s] =
            calibration.isEmpty() ? raw[r] : calibration.get(s)[0] * raw[r] + calibration.get(s)[1];
      }
    }
    return scores;
  }

  /** The class that a row's scores point to. */
  public static int predicted(double[] scores) {
    return scores.length == 1
        ? (scores[0] > 0 ? 1 : 0)
        : Indices.ofLargest(scores.length, label -> scores[label]);
  }

  /** The score for one class. */
  public static double score(double[] scores, int label) {
    return scores.length > 1 ? scores[label] : label == 1 ? scores[0] : -scores[0];
  }

  /** A probability a class, from calibrated scores. */
  public static double[] probabilities(double[] scores) {
    double[] each =
        IntStream.range(0, Math.max(2, scores.length))
            .mapToDouble(label -> 1 / (1 + Math.exp(-Math.max(-500, score(scores, label)))))
            .toArray();
    double total = Arrays.stream(each).sum();
    return Arrays.stream(each).map(value -> value / total).toArray();
  }

  /** The mean of several rows' scores: a subject's score from its segments'. */
  public static double[] mean(List<double[]> rows) {
    return IntStream.range(0, rows.get(0).length)
        .mapToDouble(s -> rows.stream().mapToDouble(row -> row[s]).average().orElseThrow())
        .toArray();
  }
}
