package org.topofm.evaluate;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.topofm.learn.Model;

/**
 * The metrics of one repeat, with a weight for each subject so that a bootstrap can reuse it. With
 * two classes they are those of the last; with more, macro averages of each class against the rest.
 * A ratio of 0 to 0 counts as 0.
 */
public final class Metrics {
  public static final List<String> NAMES =
      List.of("accuracy", "sensitivity", "specificity", "ppv", "fdr", "f1", "auc");
  public static final int ACCURACY = 0;
  public static final int AUC = 6;

  private final int classes;
  private final int[] subject;
  private final int[] label;
  private final int[] predicted;

  /** For each scored class, the predictions in rising order of its score, and those scores. */
  private final int[][] order;

  private final double[][] sorted;

  Metrics(List<Prediction> predictions, ToIntFunction<String> subjectNumber) {
    int scorers = predictions.get(0).scores().length;
    classes = Math.max(2, scorers);
    subject = predictions.stream().map(Prediction::subject).mapToInt(subjectNumber).toArray();
    label = predictions.stream().mapToInt(Prediction::label).toArray();
    predicted =
        predictions.stream().mapToInt(prediction -> Model.predicted(prediction.scores())).toArray();
    order =
        IntStream.range(0, scorers)
            .mapToObj(
                s ->
                    IntStream.range(0, label.length)
                        .boxed()
                        .sorted(Comparator.comparingDouble(i -> predictions.get(i).scores()[s]))
                        .mapToInt(Integer::intValue)
                        .toArray())
            .toArray(int[][]::new);
    sorted =
        IntStream.range(0, scorers)
            .mapToObj(
                s ->
                    Arrays.stream(order[s])
                        .mapToDouble(i -> predictions.get(i).scores()[s])
                        .toArray())
            .toArray(double[][]::new);
  }

  /** The metrics in the order of {@link #NAMES}, with every prediction counted once. */
  public static double[] of(List<Prediction> predictions) {
    return new Metrics(predictions, name -> 0).weighted(new int[] {1});
  }

  /**
   * The metrics with each subject counted {@code times[subject]} times. The AUC is NaN if a class
   * is absent.
   */
  double[] weighted(int[] times) {
    double[][] confusion = new double[classes][classes];
    for (int i = 0; i < label.length; i++) {
      confusion[label[i]][predicted[i]] += times[subject[i]];
    }
    double total = Arrays.stream(confusion).flatMapToDouble(Arrays::stream).sum();
    double[] values = new double[NAMES.size()];
    for (int s = 0; s < order.length; s++) {
      int target = classes - order.length + s;
      double hits = confusion[target][target];
      double members = Arrays.stream(confusion[target]).sum();
      double calls = Arrays.stream(confusion).mapToDouble(row -> row[target]).sum();
      double[] own = {
        0,
        ratio(hits, members),
        ratio(total - members - calls + hits, total - members),
        ratio(hits, calls),
        ratio(calls - hits, calls),
        ratio(2 * hits, members + calls),
        wins(s, target, times) / (members * (total - members))
      };
      Arrays.setAll(values, m -> values[m] + own[m] / order.length);
    }
    values[ACCURACY] = IntStream.range(0, classes).mapToDouble(k -> confusion[k][k]).sum() / total;
    return values;
  }

  /** The pairs in which the class's member scores higher; a tie counts half. */
  private double wins(int scorer, int target, int[] times) {
    double wins = 0;
    double below = 0;
    for (int k = 0; k < label.length; ) {
      double members = 0;
      double others = 0;
      int first = k;
      do {
        int i = order[scorer][k++];
        if (label[i] == target) {
          members += times[subject[i]];
        } else {
          others += times[subject[i]];
        }
      } while (k < label.length && sorted[scorer][k] == sorted[scorer][first]);
      wins += members * (below + others / 2);
      below += others;
    }
    return wins;
  }

  private static double ratio(double part, double whole) {
    return whole > 0 ? part / whole : 0;
  }
}
