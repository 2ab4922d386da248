package org.topofm.result.analysis;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.topofm.core.Workers;
import org.topofm.input.cohort.Level;
import org.topofm.model.evaluate.Comparison;
import org.topofm.model.evaluate.Evaluation;
import org.topofm.model.evaluate.Intervals;
import org.topofm.model.evaluate.Metric;
import org.topofm.model.evaluate.Prediction;
import org.topofm.model.evaluate.Predictions;
import org.topofm.model.evaluate.ProtocolKind;
import org.topofm.model.evaluate.Result;
import org.topofm.result.fit.TrainingSizes;

/**
 * A study's numbers.
 *
 * @param scores each subject's or trial's score in the first repeat, for the headline and a few
 *     other evaluations
 * @param classPairs with more than two classes, each pair's under the headline's protocol
 * @param curve the learning curve, if the config asks for one
 */
public record Statistics(
    List<Result> results,
    List<Comparison> comparisons,
    List<ControlFinding> controls,
    List<Batch> batches,
    List<Scores> scores,
    List<ClassPair> classPairs,
    List<TrainingSizes.Point> curve) {
  private static final int MOST_CURVES = 6;
  private static final int MOST_TWINS = 4;

  /** One evaluation's subjects, or its trials. */
  public record Scores(Evaluation evaluation, List<Prediction> subjects) {}

  /** One held-out batch, scored alone over its subjects. */
  public record Batch(String name, Result result) {}

  /** Two classes, scored against each other alone. */
  public record ClassPair(int first, int second, Result result) {}

  /** Measures every evaluation, and compares the pairs that {@code compared} accepts. */
  public static Statistics of(
      Predictions lead,
      List<Predictions> evaluations,
      BiPredicate<Evaluation, Evaluation> compared,
      Workers workers,
      long seed) {
    Predicate<Predictions> beside = each -> each.evaluation().beside(lead.evaluation());
    List<Predictions> ordered = new ArrayList<>(evaluations);
    ordered.sort(
        Comparator.comparing(beside.negate()::test)
            .thenComparing(each -> !each.evaluation().protocol().unseen()));
    List<Result> results =
        workers.map(
            2 * ordered.size(),
            i ->
                Intervals.of(
                    ordered.get(i / 2),
                    i % 2 == 0 ? lead.evaluation().unit() : Level.SEGMENT,
                    seed));
    List<Predictions.Pair> pairs = Predictions.pairs(ordered, ordered, compared);
    List<Comparison> comparisons = new ArrayList<>();
    workers.map(pairs.size(), p -> pairs.get(p).compare(seed)).forEach(comparisons::addAll);
    List<Scores> scores =
        Stream.concat(Stream.of(lead), ordered.stream().filter(beside))
            .distinct()
            .limit(MOST_CURVES)
            .map(
                each ->
                    new Scores(each.evaluation(), each.repeats(each.evaluation().unit()).get(0)))
            .toList();
    List<Batch> batches = ordered.stream().flatMap(each -> batches(each, seed)).toList();
    return new Statistics(
        results,
        Comparison.corrected(comparisons),
        List.of(),
        batches,
        scores,
        classPairs(ordered.stream().filter(beside).toList(), workers, seed),
        List.of());
  }

  private static List<ClassPair> classPairs(
      List<Predictions> evaluations, Workers workers, long seed) {
    int scorers = evaluations.get(0).predictions().get(0).scores().length;
    IntFunction<Optional<ClassPair>> pair =
        number -> {
          Predictions all = evaluations.get(number / scorers / scorers);
          int first = number / scorers % scorers;
          int second = number % scorers;
          return first >= second
              ? Optional.empty()
              : all.between(first, second)
                  .map(
                      two ->
                          new ClassPair(
                              first, second, Intervals.of(two, all.evaluation().level(), seed)));
        };
    return workers.map(evaluations.size() * scorers * scorers, pair).stream()
        .flatMap(Optional::stream)
        .toList();
  }

  public Statistics with(List<TrainingSizes.Point> points) {
    return new Statistics(results, comparisons, controls, batches, scores, classPairs, points);
  }

  /** The same with the controls' findings, and the batches that their own evaluations held out. */
  public Statistics with(List<ControlFinding> findings, List<Predictions> evaluations, long seed) {
    Stream<Batch> more = evaluations.stream().flatMap(each -> batches(each, seed));
    return new Statistics(
        results,
        comparisons,
        findings,
        Stream.concat(batches.stream(), more).toList(),
        scores,
        classPairs,
        curve);
  }

  private static Stream<Batch> batches(Predictions evaluation, long seed) {
    if (evaluation.evaluation().protocol().kind() != ProtocolKind.LEAVE_ONE_BATCH_OUT) {
      return Stream.empty();
    }
    return evaluation.byBatch().entrySet().stream()
        .map(
            batch ->
                new Batch(
                    batch.getKey(),
                    Intervals.of(batch.getValue(), evaluation.evaluation().unit(), seed)));
  }

  /** The evaluation that the study leads with. */
  public Evaluation lead() {
    return scores.get(0).evaluation();
  }

  /** Its result. */
  public Result headline() {
    return result(lead());
  }

  /** The quoted result of one of the study's evaluations. */
  public Result result(Evaluation evaluation) {
    return quoted().stream()
        .filter(each -> each.evaluation().equals(evaluation))
        .findFirst()
        .orElseThrow();
  }

  /** Each evaluation once: at the level at which it is quoted. */
  public List<Result> quoted() {
    return results.stream()
        .filter(result -> result.level() == result.evaluation().level())
        .toList();
  }

  /** The quoted results under the headline's protocol. */
  public List<Result> besideHeadline() {
    return quoted().stream().filter(result -> result.evaluation().beside(lead())).toList();
  }

  /**
   * The headline's pipeline and classifier on unseen subjects of the main cohort, if it has that.
   */
  public Optional<Result> crossValidated(Level level) {
    return results.stream()
        .filter(each -> each.level() == level && each.evaluation().title().equals(lead().title()))
        .filter(each -> each.protocol().unseen() && !each.protocol().external())
        .min(Comparator.comparing(each -> each.protocol().kind() != ProtocolKind.SUBJECT_KFOLD));
  }

  /** The deep and handcrafted pairs under the headline's protocol. */
  public List<Comparison> twins() {
    return aucPairs().stream()
        .filter(pair -> pair.first().deep() && pair.second().kind() == Evaluation.Kind.HANDCRAFTED)
        .toList();
  }

  /**
   * The headline, and the first deep pipelines, each beside its handcrafted twin; with no twins,
   * the first few.
   */
  public List<Result> atAGlance() {
    List<Result> all = besideHeadline();
    Stream<Evaluation> evaluations =
        twins().isEmpty()
            ? all.stream().map(Result::evaluation).limit(MOST_CURVES)
            : twins().stream()
                .limit(MOST_TWINS)
                .flatMap(pair -> Stream.of(pair.first(), pair.second()));
    return Stream.concat(Stream.of(headline()), evaluations.map(this::result)).distinct().toList();
  }

  /** The differences in AUC under the headline's protocol. */
  public List<Comparison> aucPairs() {
    return comparisons.stream()
        .filter(pair -> pair.metric() == Metric.AUC && pair.first().beside(lead()))
        .toList();
  }

  /**
   * The headline's pipeline and classifier where each subject has its own models, if it has that.
   */
  public Optional<Result> ownModels() {
    return quoted().stream()
        .filter(
            each -> each.protocol().ownModels() && each.evaluation().title().equals(lead().title()))
        .findFirst();
  }

  /** A pipeline and classifier under segment folds, from the study or its controls. */
  public Optional<Result> underSegmentFolds(String pipeline, String classifier) {
    return Stream.concat(
            quoted().stream(), controls.stream().flatMap(each -> each.results().stream()))
        .filter(
            each ->
                each.protocol().kind() == ProtocolKind.ofSegments(lead().unit())
                    && !each.protocol().leaky())
        .filter(each -> each.evaluation().pipeline().equals(pipeline))
        .filter(each -> each.evaluation().classifier().equals(classifier))
        .findFirst();
  }
}
