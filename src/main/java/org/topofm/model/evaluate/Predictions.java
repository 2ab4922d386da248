package org.topofm.model.evaluate;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import java.util.function.Function;
import org.topofm.core.Groups;
import org.topofm.input.cohort.Level;
import org.topofm.input.cohort.Traits;
import org.topofm.model.design.Design;
import org.topofm.model.design.Member;
import org.topofm.model.design.Row;
import org.topofm.model.learn.classifier.Model;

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
        if (first.evaluation.beside(second.evaluation)
            && match.test(first.evaluation, second.evaluation)) {
          pairs.add(new Pair(first, second));
        }
      }
    }
    return pairs;
  }

  /** Each repeat's predictions, a subject and class, a trial or a segment each. */
  public List<List<Prediction>> repeats(Level level) {
    return byRepeat().stream()
        .map(repeat -> repeat.parts(level).stream().flatMap(List::stream).toList())
        .toList();
  }

  /** A metric of the first repeat, at the level at which the evaluation is quoted. */
  public double ofFirstRepeat(Metric metric) {
    return Measures.resampler(scored().byRepeat().get(0), evaluation.level(), subject -> 0)
        .apply(new int[] {1})
        .get(metric);
  }

  /** Its mean over the repeats. */
  public double overRepeats(Metric metric) {
    return byRepeat().stream()
        .mapToDouble(repeat -> repeat.ofFirstRepeat(metric))
        .average()
        .orElseThrow();
  }

  /** How one subject's trials were classed. */
  public record SubjectScore(
      String subject, int trials, double accuracy, double balancedAccuracy, double auc) {}

  /** The scores of each subject among some trials' predictions. */
  public static List<SubjectScore> bySubject(List<Prediction> trials) {
    List<SubjectScore> scores = new ArrayList<>();
    Groups.sorted(trials, Prediction::subject)
        .forEach(
            (subject, own) -> {
              Tally tally = Tally.of(own, Level.TRIAL);
              double balanced = mixed(own) ? tally.balancedAccuracy() : Double.NaN;
              scores.add(
                  new SubjectScore(
                      subject, own.size(), tally.accuracy(), balanced, tally.mean(Counts::auc)));
            });
    return scores;
  }

  /**
   * Whether the classes are compared within subjects. A part of a cohort may have nobody in two.
   */
  boolean withinSubjects() {
    return evaluation.withinSubjects() && anyMixed(Prediction::subject);
  }

  /**
   * Those that count. Within subjects, one who has a single class would be right for being
   * recognised.
   */
  public Predictions scored() {
    if (!withinSubjects()) {
      return this;
    }
    Map<List<?>, List<Prediction>> own =
        Groups.inOrder(predictions, each -> List.of(each.repeat(), each.subject()));
    return new Predictions(
        evaluation,
        own.values().stream().filter(Predictions::mixed).flatMap(List::stream).toList());
  }

  /** Whether each subject's trials are scored alone, and the scores then averaged. */
  boolean scoredBySubject(Level level) {
    return level == Level.TRIAL && withinSubjects();
  }

  private boolean anyMixed(Function<Prediction, ?> key) {
    return Groups.inOrder(predictions, key).values().stream().anyMatch(Predictions::mixed);
  }

  static boolean mixed(List<Prediction> some) {
    return some.stream().anyMatch(each -> each.label() != some.get(0).label());
  }

  /**
   * Those of two classes alone, each scored by how far it leans to the second; empty if one of them
   * was not tested.
   */
  public Optional<Predictions> between(int first, int second) {
    List<Prediction> kept =
        predictions.stream()
            .filter(each -> each.label() == first || each.label() == second)
            .map(
                each ->
                    each.with(
                        each.label() == second ? 1 : 0,
                        new double[] {
                          Model.score(each.scores(), second) - Model.score(each.scores(), first)
                        }))
            .toList();
    return Optional.of(new Predictions(evaluation, kept)).filter(pair -> pair.classes() == 2);
  }

  /** Whether each batch is scored alone. That needs a batch with more than one class. */
  public boolean scoredByBatch() {
    return evaluation.protocol().byBatch() && anyMixed(Prediction::fold);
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
   * One repeat's predictions, in the parts that are scored alone: the subjects of trials, or the
   * folds if those are batches, whose models' scores need not be on one scale.
   */
  List<List<Prediction>> parts(Level level) {
    Collection<List<Prediction>> parts =
        scoredBySubject(level)
            ? Groups.sorted(predictions, Prediction::subject).values()
            : Groups.sorted(predictions, scoredByBatch() ? Prediction::fold : each -> 0).values();
    return parts.stream().map(part -> Prediction.by(level, part)).toList();
  }

  /**
   * A row for each subject and class, as it was first tested. Its batch is its fold, if the folds
   * are batches. Where classes are set against each other within subjects, a subject has one row.
   */
  Design design() {
    boolean within = withinSubjects();
    List<Row> rows = new ArrayList<>();
    for (List<Prediction> own : Groups.sorted(predictions, Prediction::subject).values()) {
      int group = rows.size();
      for (Prediction each :
          firsts(
              own.stream().filter(one -> one.repeat() == own.get(0).repeat()).toList(), within)) {
        rows.add(
            new Row(
                new Member(
                    rows.size(),
                    each.recording(),
                    each.subject(),
                    String.valueOf(part(each)),
                    Traits.NONE,
                    group,
                    rows.size(),
                    false),
                within ? 0 : each.label()));
      }
    }
    return Design.of(
        evaluation.title(),
        Collections.nCopies(Math.max(2, predictions.get(0).scores().length), ""),
        Level.SUBJECT,
        rows);
  }

  /**
   * The counts of the first repeat's trials if they are scored within subjects, else of its
   * subjects.
   */
  Tally tally() {
    List<Prediction> units = repeats(evaluation.unit()).get(0);
    return Tally.of(withinSubjects() ? units : firsts(units, false), evaluation.unit());
  }

  /**
   * The first prediction of each subject in each part, and of each class or of {@code anyClass}.
   */
  private List<Prediction> firsts(List<Prediction> some, boolean anyClass) {
    Set<List<?>> seen = new HashSet<>();
    return some.stream()
        .filter(each -> seen.add(List.of(each.subject(), anyClass ? 0 : each.label(), part(each))))
        .toList();
  }

  /** Its fold, if the folds are batches. */
  int part(Prediction each) {
    return evaluation.protocol().byBatch() ? each.fold() : 0;
  }

  /** Whether more than one training set lies behind the predictions. */
  boolean refitted() {
    Prediction first = predictions.get(0);
    return predictions.stream()
        .anyMatch(each -> each.fold() != first.fold() || each.repeat() != first.repeat());
  }

  /** How many classes were tested. */
  long classes() {
    return predictions.stream().map(Prediction::label).distinct().count();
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
