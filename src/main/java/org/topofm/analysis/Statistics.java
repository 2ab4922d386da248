package org.topofm.analysis;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.topofm.core.Workers;
import org.topofm.evaluate.Comparison;
import org.topofm.evaluate.Intervals;
import org.topofm.evaluate.Level;
import org.topofm.evaluate.Metric;
import org.topofm.evaluate.Prediction;
import org.topofm.evaluate.ProtocolKind;
import org.topofm.evaluate.Trial;
import org.topofm.evaluate.TrialMetrics;
import org.topofm.evaluate.TrialPredictions;

/**
 * A study's numbers.
 *
 * @param scores each subject's score in the first repeat, for the headline and a few other trials
 */
public record Statistics(
    List<TrialMetrics> results,
    List<Comparison> comparisons,
    List<ControlFinding> controls,
    List<Batch> batches,
    List<Scores> scores) {
  private static final int MOST_CURVES = 6;
  private static final int MOST_TWINS = 4;

  /** One trial's subjects. */
  public record Scores(Trial trial, List<Prediction> subjects) {}

  /** One held-out batch, scored alone over its subjects. */
  public record Batch(String name, TrialMetrics result) {}

  /** Measures every trial, and compares the pairs that {@code compared} accepts. */
  public static Statistics of(
      TrialPredictions lead,
      List<TrialPredictions> trials,
      BiPredicate<Trial, Trial> compared,
      Workers workers,
      long seed) {
    Predicate<TrialPredictions> beside =
        each -> each.trial().protocol().equals(lead.trial().protocol());
    List<TrialPredictions> ordered = new ArrayList<>(trials);
    ordered.sort(
        Comparator.comparing(beside.negate()::test).thenComparing(each -> !each.trial().unseen()));
    List<TrialMetrics> results =
        workers.map(
            2 * ordered.size(),
            i ->
                Intervals.of(ordered.get(i / 2), i % 2 == 0 ? Level.SUBJECT : Level.SEGMENT, seed));
    List<TrialPredictions.Pair> pairs = TrialPredictions.pairs(ordered, ordered, compared);
    List<Comparison> comparisons = new ArrayList<>();
    workers.map(pairs.size(), p -> pairs.get(p).compare(seed)).forEach(comparisons::addAll);
    List<Scores> scores =
        Stream.concat(Stream.of(lead), ordered.stream().filter(beside))
            .distinct()
            .limit(MOST_CURVES)
            .map(each -> new Scores(each.trial(), each.repeats(Level.SUBJECT).get(0)))
            .toList();
    List<Batch> batches = ordered.stream().flatMap(each -> batches(each, seed)).toList();
    return new Statistics(results, Comparison.corrected(comparisons), List.of(), batches, scores);
  }

  /** The same with the controls' findings, and the batches that their own trials held out. */
  public Statistics with(List<ControlFinding> findings, List<TrialPredictions> trials, long seed) {
    Stream<Batch> more = trials.stream().flatMap(each -> batches(each, seed));
    return new Statistics(
        results, comparisons, findings, Stream.concat(batches.stream(), more).toList(), scores);
  }

  private static Stream<Batch> batches(TrialPredictions trial, long seed) {
    if (!trial.trial().protocol().endsWith(ProtocolKind.LEAVE_ONE_BATCH_OUT.key())) {
      return Stream.empty();
    }
    return trial.byBatch().entrySet().stream()
        .map(
            batch ->
                new Batch(batch.getKey(), Intervals.of(batch.getValue(), Level.SUBJECT, seed)));
  }

  /** The result that the study leads with. */
  public TrialMetrics headline() {
    Trial lead = scores.get(0).trial();
    return quoted().stream().filter(each -> each.trial().equals(lead)).findFirst().orElseThrow();
  }

  /** Each trial once: at the level at which it is quoted. */
  public List<TrialMetrics> quoted() {
    return results.stream().filter(result -> result.level() == result.trial().level()).toList();
  }

  /** The quoted results under the headline's protocol. */
  public List<TrialMetrics> besideHeadline() {
    String protocol = scores.get(0).trial().protocol();
    return quoted().stream().filter(result -> result.trial().protocol().equals(protocol)).toList();
  }

  /**
   * The headline's pipeline and classifier on unseen subjects of the main cohort, if it has that.
   */
  public Optional<TrialMetrics> crossValidated(Level level) {
    Trial lead = scores.get(0).trial();
    return results.stream()
        .filter(each -> each.level() == level && each.trial().unseen())
        .filter(each -> each.trial().title().equals(lead.title()) && !each.trial().external())
        .min(
            Comparator.comparing(
                each -> !each.trial().protocol().equals(ProtocolKind.SUBJECT_KFOLD.key())));
  }

  /** The deep and handcrafted pairs under the headline's protocol. */
  public List<Comparison> twins() {
    return aucPairs().stream()
        .filter(pair -> pair.first().deep() && pair.second().handcrafted())
        .toList();
  }

  /**
   * The headline, and the first deep pipelines, each beside its handcrafted twin; with no twins,
   * the first few.
   */
  public List<TrialMetrics> atAGlance() {
    List<TrialMetrics> all = besideHeadline();
    Stream<Trial> trials =
        twins().isEmpty()
            ? all.stream().map(TrialMetrics::trial).limit(MOST_CURVES)
            : twins().stream()
                .limit(MOST_TWINS)
                .flatMap(pair -> Stream.of(pair.first(), pair.second()));
    return Stream.concat(
            Stream.of(headline()),
            trials.flatMap(trial -> all.stream().filter(each -> each.trial().equals(trial))))
        .distinct()
        .toList();
  }

  /** The differences in AUC under the headline's protocol. */
  public List<Comparison> aucPairs() {
    String protocol = scores.get(0).trial().protocol();
    return comparisons.stream()
        .filter(pair -> pair.metric() == Metric.AUC && pair.first().protocol().equals(protocol))
        .toList();
  }

  /** A pipeline and classifier under segment folds, from the study or its controls. */
  public Optional<TrialMetrics> underSegmentFolds(String pipeline, String classifier) {
    return Stream.concat(
            quoted().stream(), controls.stream().flatMap(each -> each.results().stream()))
        .filter(each -> each.trial().protocol().equals(ProtocolKind.SEGMENT_KFOLD.key()))
        .filter(each -> each.trial().pipeline().equals(pipeline))
        .filter(each -> each.trial().classifier().equals(classifier))
        .findFirst();
  }
}
