package org.topofm.evaluate;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.topofm.core.Groups;
import org.topofm.design.Design;

/** Every held-out prediction of one evaluation. */
public record Predictions(Evaluation evaluation, List<Prediction> predictions) {
  /** Two evaluations that are compared. */
  public record Pair(Predictions first, Predictions second) {
    public List<Comparison> compare(long seed) {
      return Comparison.of(first, second, seed);
    }
  }

  /** The pairs, one from each list, whose evaluations match. */
  public static List<Pair> pairs(
      List<Predictions> firsts,
      List<Predictions> seconds,
      BiPredicate<Evaluation, Evaluation> match) {
    List<Pair> pairs = new ArrayList<>();
    for (Predictions first : firsts) {
      for (Predictions second : seconds) {
        if (first.evaluation.protocol().equals(second.evaluation.protocol())
            && match.test(first.evaluation, second.evaluation)) {
          pairs.add(new Pair(first, second));
        }
      }
    }
    return pairs;
  }

  /** Each repeat's predictions, a subject and class or a segment each. */
  public List<List<Prediction>> repeats(Level level) {
    return byRepeat().stream()
        .map(repeat -> repeat.parts(level).stream().flatMap(List::stream).toList())
        .toList();
  }

  /** A metric of the first repeat, at the level at which the evaluation is quoted. */
  public double ofFirstRepeat(Metric metric) {
    List<Counter> batches =
        byRepeat().get(0).parts(evaluation.level()).stream()
            .map(part -> new Counter(part, subject -> 0))
            .toList();
    return Measures.of(batches, new int[] {1}).get(metric);
  }

  /** An AUC over pairs of one stratum, and how many subjects are in such a pair. */
  public record Stratified(double auc, int subjects) {}

  /** The AUC if each subject is set only against those of its own stratum. */
  public Stratified aucWithin(Function<Prediction, Integer> stratum) {
    double wins = 0;
    double pairs = 0;
    Set<String> subjects = new HashSet<>();
    Function<Prediction, List<Integer>> cell =
        each -> List.of(stratum.apply(each), each.repeat(), evaluation.byBatch() ? each.fold() : 0);
    for (List<Prediction> inCell : Groups.inOrder(predictions, cell).values()) {
      for (Counts counts : Tally.of(Prediction.bySubject(inCell)).scored()) {
        wins += counts.wins();
        pairs += counts.members() * counts.others();
        if (counts.smallerSide() > 0) {
          inCell.forEach(each -> subjects.add(each.subject()));
        }
      }
    }
    return new Stratified(wins / pairs, subjects.size());
  }

  /** Whether each batch is scored alone. That needs a batch with more than one class. */
  public boolean scoredByBatch() {
    return evaluation.byBatch()
        && Groups.inOrder(predictions, Prediction::fold).values().stream()
            .anyMatch(ofFold -> ofFold.stream().map(Prediction::label).distinct().count() > 1);
  }

  /** The predictions of each batch, by its name. */
  public Map<String, Predictions> byBatch() {
    Map<String, Predictions> batches = new TreeMap<>();
    Groups.inOrder(predictions, Prediction::batch)
        .forEach((name, ofBatch) -> batches.put(name, new Predictions(evaluation, ofBatch)));
    return batches;
  }

  List<Predictions> byRepeat() {
    return Groups.sorted(predictions, Prediction::repeat).values().stream()
        .map(ofRepeat -> new Predictions(evaluation, ofRepeat))
        .toList();
  }

  /**
   * One repeat's predictions, in the parts that are scored alone: the folds if those are batches,
   * whose models' scores need not be on one scale.
   */
  List<List<Prediction>> parts(Level level) {
    return Groups.sorted(predictions, scoredByBatch() ? Prediction::fold : each -> 0)
        .values()
        .stream()
        .map(part -> level == Level.SUBJECT ? Prediction.bySubject(part) : part)
        .toList();
  }

  /**
   * A row for each subject and class, as it was first tested. Its batch is its fold, if the folds
   * are batches.
   */
  Design design() {
    List<Design.Member> members = new ArrayList<>();
    IntStream.Builder labels = IntStream.builder();
    int group = 0;
    for (List<Prediction> ofSubject : Groups.sorted(predictions, Prediction::subject).values()) {
      Set<List<Integer>> seen = new HashSet<>();
      for (Prediction each : ofSubject) {
        int fold = evaluation.byBatch() ? each.fold() : 0;
        if (each.repeat() == ofSubject.get(0).repeat() && seen.add(List.of(each.label(), fold))) {
          members.add(
              new Design.Member(
                  each.recording(), each.subject(), String.valueOf(fold), group, false));
          labels.add(each.label());
        }
      }
      group++;
    }
    List<String> classes = Collections.nCopies(Math.max(2, predictions.get(0).scores().length), "");
    return Design.of(evaluation.title(), classes, members, labels.build().toArray());
  }

  /** The counts of the first repeat's subjects. */
  Tally tally() {
    return Tally.of(repeats(Level.SUBJECT).get(0));
  }

  /** Whether more than one training set lies behind the predictions. */
  boolean refitted() {
    Prediction first = predictions.get(0);
    return predictions.stream()
        .anyMatch(each -> each.fold() != first.fold() || each.repeat() != first.repeat());
  }

  public Set<String> subjects() {
    return new HashSet<>(predictions.stream().map(Prediction::subject).toList());
  }

  Predictions only(Set<String> subjects) {
    return new Predictions(
        evaluation,
        predictions.stream().filter(each -> subjects.contains(each.subject())).toList());
  }
}
