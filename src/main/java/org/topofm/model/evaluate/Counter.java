package org.topofm.model.evaluate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToIntFunction;
import org.topofm.core.Groups;
import org.topofm.core.math.Indices;
import org.topofm.input.cohort.Level;
import org.topofm.model.learn.classifier.Model;

/** Counts predictions. It sorts them once, so that each resample of subjects takes linear time. */
final class Counter {
  private final int[] subject;
  private final int[] label;
  private final int[] predicted;

  /** For each scored class, the predictions in rising order of its score, and those scores. */
  private final int[][] order;

  private final double[][] sorted;

  /** The subjects who are in several classes, and how well each one's are ordered. */
  private final List<Paired> paired = new ArrayList<>();

  private record Paired(int subject, double inOrder) {}

  /** {@code unit} is what has a class. Only subjects have an order of their own classes. */
  Counter(List<Prediction> predictions, Level unit, ToIntFunction<String> subjectNumber) {
    List<Prediction> subjects =
        unit == Level.SUBJECT ? Prediction.by(unit, predictions) : List.of();
    for (List<Prediction> ofSubject : Groups.inOrder(subjects, Prediction::subject).values()) {
      if (ofSubject.size() > 1) {
        paired.add(
            new Paired(subjectNumber.applyAsInt(ofSubject.get(0).subject()), inOrder(ofSubject)));
      }
    }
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

  /** How many predictions there are. */
  int size() {
    return label.length;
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
    List<Counts> counts = new ArrayList<>();
    for (int k = 0; k < classes; k++) {
      int scorer = k - classes + order.length;
      double wins = scorer < 0 ? Double.NaN : wins(scorer, k, times);
      counts.add(new Counts(members[k], total - members[k], calls[k], hits[k], wins));
    }
    double people = 0;
    double inOrder = 0;
    for (Paired each : paired) {
      people += times[each.subject()];
      inOrder += times[each.subject()] * each.inOrder();
    }
    return new Tally(counts, people, inOrder);
  }

  /** 1 if each of a subject's classes is favoured most in its own recording; a tie counts half. */
  private static double inOrder(List<Prediction> ofSubject) {
    double worst = 1;
    for (int i = 0; i < ofSubject.size(); i++) {
      for (Prediction other : ofSubject.subList(0, i)) {
        Prediction one = ofSubject.get(i);
        double gap =
            lean(one, one.label(), other.label()) - lean(other, one.label(), other.label());
        worst = one.label() == other.label() ? worst : Math.min(worst, (1 + Math.signum(gap)) / 2);
      }
    }
    return worst;
  }

  private static double lean(Prediction prediction, int towards, int from) {
    return Model.score(prediction.scores(), towards) - Model.score(prediction.scores(), from);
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
