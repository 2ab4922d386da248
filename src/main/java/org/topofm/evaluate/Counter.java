package org.topofm.evaluate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToIntFunction;
import org.topofm.core.math.Indices;
import org.topofm.learn.Model;

/** Counts predictions. It sorts them once, so that each resample of subjects takes linear time. */
final class Counter {
  private final int[] subject;
  private final int[] label;
  private final int[] predicted;

  /** For each scored class, the predictions in rising order of its score, and those scores. */
  private final int[][] order;

  private final double[][] sorted;

  Counter(List<Prediction> predictions, ToIntFunction<String> subjectNumber) {
    subject = predictions.stream().map(Prediction::subject).mapToInt(subjectNumber).toArray();
    label = predictions.stream().mapToInt(Prediction::label).toArray();
    predicted = predictions.stream().mapToInt(each -> Model.predicted(each.scores())).toArray();
    order = new int[predictions.get(0).scores().length][];
    sorted = new double[order.length][];
    for (int s = 0; s < order.length; s++) {
      int scorer = s;
      double[] scores = predictions.stream().mapToDouble(each -> each.scores()[scorer]).toArray();
      order[s] = Indices.sorted(scores.length, i -> scores[i]);
      sorted[s] = Arrays.stream(order[s]).mapToDouble(i -> scores[i]).toArray();
    }
  }

  /** The counts with each subject taken {@code times[subject]} times. */
  Tally tally(int[] times) {
    int classes = Math.max(2, order.length);
    double[] members = new double[classes];
    double[] calls = new double[classes];
    double[] hits = new double[classes];
    for (int i = 0; i < label.length; i++) {
      members[label[i]] += times[subject[i]];
      calls[predicted[i]] += times[subject[i]];
      hits[label[i]] += label[i] == predicted[i] ? times[subject[i]] : 0;
    }
    double total = Arrays.stream(members).sum();
    List<Tally.Counts> scored = new ArrayList<>();
    for (int s = 0, k = classes - order.length; k < classes; s++, k++) {
      scored.add(
          new Tally.Counts(members[k], total - members[k], calls[k], hits[k], wins(s, k, times)));
    }
    return new Tally(Arrays.stream(hits).sum() / total, scored);
  }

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
}
