package org.topofm.study.control;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.function.ToIntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.topofm.core.BadInputException;
import org.topofm.feature.Column;
import org.topofm.input.cohort.CohortEntry;
import org.topofm.model.design.Design;
import org.topofm.model.design.Row;
import org.topofm.model.evaluate.Comparison;
import org.topofm.model.evaluate.Conditional;
import org.topofm.model.evaluate.Intervals;
import org.topofm.model.evaluate.Metric;
import org.topofm.model.evaluate.Predictions;
import org.topofm.model.evaluate.Protocol;
import org.topofm.model.evaluate.ProtocolKind;
import org.topofm.model.evaluate.Result;
import org.topofm.model.evaluate.Split;
import org.topofm.model.learn.classifier.ClassifierType;
import org.topofm.model.pipeline.Headline;
import org.topofm.model.pipeline.Inputs;
import org.topofm.model.pipeline.Learning;
import org.topofm.model.pipeline.Pipeline;
import org.topofm.result.analysis.ControlFinding.Doubt;
import org.topofm.result.fit.CrossValidation;
import org.topofm.table.dataset.FeatureTable;
import org.topofm.table.dataset.StudyCohort;
import org.topofm.table.dataset.TableBuilder;
import org.topofm.table.dataset.TrialProfiles;
import org.topofm.table.extract.Workspace;

/** What controls work from: the study's cohort and predictions, and a way to score more. */
public final class Evidence implements AutoCloseable {
  /** A fold with fewer subjects leaves too few ways to permute labels within it. */
  private static final int FEWEST_TO_PERMUTE = 4;

  final ControlPlan plan;
  final Pipeline pipeline;
  final Protocol protocol;
  final long seed;
  private final TableBuilder tables;
  private final List<Predictions> study;
  private final List<Predictions> scored = new ArrayList<>();
  private @Nullable FeatureTable table;
  private List<TrialProfiles> profiles = List.of();

  public Evidence(ControlPlan plan, TableBuilder tables, List<Predictions> study, long seed) {
    this.plan = plan;
    this.pipeline = plan.headline().pipeline();
    this.protocol = plan.headline().protocol();
    this.tables = tables;
    this.study = study;
    this.seed = seed;
  }

  StudyCohort cohort() {
    return tables.cohort();
  }

  Workspace workspace() {
    return tables.workspace();
  }

  /** Whether the headline sets the classes against each other within subjects. */
  boolean withinSubjects() {
    return protocol.withinSubjects(cohort().design());
  }

  /**
   * The headline's design with its labels permuted: within subjects if it is scored so, and else
   * between the groups of each block.
   */
  Design permuted(long draw, IntUnaryOperator blockOf) {
    Design design = table().design();
    return withinSubjects() ? design.permutedWithinSubjects(draw) : design.permuted(draw, blockOf);
  }

  /** The raw profile of a trial's recording. All are computed on first use. */
  TrialProfiles profile(Row trial) {
    if (profiles.isEmpty()) {
      List<CohortEntry> entries = cohort().entries();
      profiles =
          workspace()
              .workers()
              .map(
                  entries.size(),
                  e ->
                      TrialProfiles.of(
                          entries.get(e), cohort().data().channels(), workspace().store()));
    }
    return profiles.get(trial.member().number());
  }

  /**
   * Scores a logistic regression on values that are no pipeline's, with a row for each of a
   * design's.
   */
  Result scoreValues(
      String name, Design design, List<String> columns, float[][] values, Protocol under) {
    Inputs inputs =
        new Inputs(
            List.of(new Inputs.Block(Inputs.Block.Kind.HANDCRAFTED, List.of(), 1)),
            pipeline.inputs().recipe().unaligned(),
            List.of());
    Learning learning = Learning.plain(ClassifierType.LOGISTIC, pipeline.learning().classWeights());
    FeatureTable made =
        FeatureTable.of(
            design,
            columns.stream().map(column -> new Column(column, column, List.of())).toList(),
            values);
    return metrics(score(new Pipeline(name, inputs, learning, List.of(under)), made));
  }

  List<Predictions> scored() {
    return scored;
  }

  /** The headline's table, assembled on first use. */
  FeatureTable table() {
    if (table == null) {
      table = tables.build(pipeline);
    }
    return table;
  }

  /**
   * The table for splits that put a subject on both sides. Where each fold would embed again, the
   * first fold's embeddings serve them all: such splits have no unseen subject to keep from the
   * norms.
   */
  FeatureTable tableForSegments() {
    return pipeline.redraws() ? table().with(table().inFirstFold(protocol, seed)) : table();
  }

  /**
   * The headline's first repeat with the labels permuted. Where each fold would embed again, they
   * are permuted within the real folds, which so stay stratified and keep their embeddings.
   */
  Predictions permuted(
      String name, long draw, BiFunction<Design, List<Split>, List<Split>> sample) {
    Protocol once = protocol.withRepeats(1);
    Design design = table().design();
    boolean keepFolds =
        pipeline.redraws()
            && !withinSubjects()
            && once.kind() == ProtocolKind.SUBJECT_KFOLD
            && design.subjects(false) >= FEWEST_TO_PERMUTE * once.folds();
    Map<Integer, Integer> foldOf = new HashMap<>();
    for (Split split : keepFolds ? once.splits(design, seed) : List.<Split>of()) {
      Arrays.stream(design.groups(split.test())).forEach(group -> foldOf.put(group, split.fold()));
    }
    FeatureTable permuted = table().with(permuted(draw, group -> foldOf.getOrDefault(group, 0)));
    return validate(
        pipeline.named(name).narrowed(once),
        permuted,
        same ->
            sample.apply(
                permuted.design(), same.splits(keepFolds ? design : permuted.design(), seed)));
  }

  /** What the study found for one of its pipelines under the headline's protocol. */
  Predictions real(Pipeline which) {
    return new Headline(which, protocol).in(study).orElseThrow();
  }

  /** The headline under another protocol, if the study has scored that. */
  Optional<Predictions> studied(Protocol other) {
    return new Headline(pipeline, other).in(study);
  }

  /** Scores one of a control's {@link Control#variants}. */
  Predictions score(Pipeline variant) {
    try (FeatureTable built = tables.build(variant)) {
      return score(variant, built);
    }
  }

  /** The same, on at most so many segments of each recording. */
  Predictions score(Pipeline variant, ToIntFunction<CohortEntry> most) {
    try (FeatureTable built = tables.sample(variant, most)) {
      return score(variant, built);
    }
  }

  /** Scores a pipeline of one classifier and protocol, and keeps its predictions for the files. */
  Predictions score(Pipeline narrowed, FeatureTable on) {
    return score(narrowed, on, all -> all);
  }

  /** The same, on what {@code sample} leaves of the protocol's splits. */
  Predictions score(Pipeline narrowed, FeatureTable on, UnaryOperator<List<Split>> sample) {
    return keep(validate(narrowed, on, each -> sample.apply(each.splits(on.design(), seed))));
  }

  private Predictions validate(
      Pipeline narrowed, FeatureTable on, Function<Protocol, List<Split>> dividing) {
    return new CrossValidation(narrowed, on, workspace(), seed)
        .run(dividing, CrossValidation.Observer.NONE)
        .get(0);
  }

  /** Keeps an evaluation's predictions for the files. */
  Predictions keep(Predictions evaluation) {
    scored.add(evaluation);
    return evaluation;
  }

  Result metrics(Predictions evaluation) {
    return Intervals.of(evaluation, evaluation.evaluation().level(), seed);
  }

  /** The headline's AUC under its own protocol. */
  double auc() {
    return real(pipeline).overRepeats(Metric.AUC);
  }

  /** A doubt that something else, which gave these results alone, lies behind the headline. */
  Doubt rival(String summary, String remedy, Result... alone) {
    double fall =
        scored.stream()
            .filter(
                each ->
                    Stream.of(alone)
                        .anyMatch(result -> result.evaluation().equals(each.evaluation())))
            .mapToDouble(each -> Conditional.fallWithout(real(pipeline), each))
            .max()
            .orElse(Double.NaN);
    return Doubt.measured(summary, "With that taken out of the headline's scores", fall, remedy);
  }

  /** The first evaluation's metric less the second's. */
  Comparison compare(Predictions first, Predictions second, Metric metric) {
    List<Comparison> all = Comparison.of(first, second, seed);
    if (all.isEmpty()) {
      throw new BadInputException(
          cohort().design().source(),
          "its two evaluations share no subject of some class",
          "see which segments were left out");
    }
    return all.stream().filter(pair -> pair.metric() == metric).findFirst().orElseThrow();
  }

  @Override
  public void close() {
    if (table != null) {
      table.close();
    }
  }
}
