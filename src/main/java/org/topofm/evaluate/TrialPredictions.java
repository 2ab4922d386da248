package org.topofm.evaluate;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiPredicate;
import org.topofm.core.Groups;

/** Every held-out prediction of one trial. */
public record TrialPredictions(Trial trial, List<Prediction> predictions) {
  /** Two trials that are compared. */
  public record Pair(TrialPredictions first, TrialPredictions second) {
    public List<Comparison> compare(long seed) {
      return Comparison.of(first, second, seed);
    }
  }

  /** The pairs, one from each list, whose trials match. */
  public static List<Pair> pairs(
      List<TrialPredictions> firsts,
      List<TrialPredictions> seconds,
      BiPredicate<Trial, Trial> match) {
    List<Pair> pairs = new ArrayList<>();
    for (TrialPredictions first : firsts) {
      for (TrialPredictions second : seconds) {
        if (first.trial.protocol().equals(second.trial.protocol())
            && match.test(first.trial, second.trial)) {
          pairs.add(new Pair(first, second));
        }
      }
    }
    return pairs;
  }

  /** Each repeat's predictions, a subject or a segment each. */
  public List<List<Prediction>> repeats(Level level) {
    return Groups.sorted(predictions, Prediction::repeat).values().stream()
        .map(own -> level == Level.SUBJECT ? Prediction.bySubject(own) : own)
        .toList();
  }

  Set<String> subjects() {
    return new HashSet<>(predictions.stream().map(Prediction::subject).toList());
  }

  TrialPredictions only(Set<String> subjects) {
    return new TrialPredictions(
        trial, predictions.stream().filter(each -> subjects.contains(each.subject())).toList());
  }
}
