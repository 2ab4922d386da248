package org.topofm.bundle;

import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.topofm.cohort.CohortEntry;
import org.topofm.config.Config;
import org.topofm.core.BadInputException;
import org.topofm.core.Installation;
import org.topofm.core.Progress;
import org.topofm.core.math.Quantiles;
import org.topofm.dataset.FeatureTable;
import org.topofm.evaluate.Bootstrap;
import org.topofm.evaluate.Level;
import org.topofm.evaluate.Metric;
import org.topofm.evaluate.Protocol;
import org.topofm.evaluate.ProtocolKind;
import org.topofm.evaluate.RowIndex;
import org.topofm.evaluate.TrialPredictions;
import org.topofm.extract.BoundInputs;
import org.topofm.extract.CacheFiller;
import org.topofm.extract.CheckedCohort;
import org.topofm.extract.Encoders;
import org.topofm.extract.Workspace;
import org.topofm.fit.CrossValidation;
import org.topofm.fit.FoldFitter;
import org.topofm.pipeline.Pipeline;
import org.topofm.pipeline.Recipe;
import org.topofm.signal.SignalOptions;
import org.topofm.study.Lab;

/** Fits one pipeline on a whole cohort, and cross-validates it for its model card. */
public final class BundleTrainer {
  private BundleTrainer() {}

  /**
   * Trains the named pipeline, or the first, with its first classifier. The scores are always
   * calibrated.
   */
  public static Bundle train(
      Config config,
      @Nullable String name,
      CheckedCohort data,
      Encoders networks,
      Workspace workspace) {
    Pipeline named = config.pipeline(name);
    if (named.finetune() != null) {
      throw new BadInputException(
          config.name(),
          "the pipeline " + named.name() + " fine-tunes the network, and a bundle holds no weights",
          "run 'topofm finetune' first, and train a frozen pipeline with its result as --weights");
    }
    Pipeline pipeline = named.scoredBy(named.classifiers().subList(0, 1), List.of(), true);
    Lab lab = new Lab(data, Set.of(), List.of(pipeline), config.positive(), networks, workspace);
    BoundInputs source = lab.source(pipeline);
    List<Protocol> protocols = cardProtocols(lab, named, source, config.seed());
    CacheFiller stages = new CacheFiller(List.of(source), lab.data().entries(), workspace);
    stages.features();
    stages.embeddings(networks);
    FeatureTable table = lab.dataset(source);
    List<TrialPredictions> outcomes;
    try (Progress progress =
        workspace.start(
            "cross-validation",
            protocols.stream()
                .mapToInt(protocol -> lab.splits(protocol, table.rows(), config.seed()).size())
                .sum(),
            "folds")) {
      outcomes =
          new CrossValidation(
                  lab,
                  pipeline.scoredBy(pipeline.classifiers(), protocols, true),
                  table,
                  config.seed())
              .run((protocol, split, fit) -> progress.advance(1));
    }
    int[] all = table.rows().internal();
    if (Arrays.stream(table.rows().labels(all)).distinct().count()
        < lab.roster().classes().size()) {
      throw new BadInputException(
          data.cohort().source(), "a class has no usable segment", "see the warnings above");
    }
    FoldFitter.Fit fit =
        new FoldFitter(pipeline, table, workspace).fit(all, true, null, config.seed());
    Recipe recipe = source.extractor().recipe();
    SignalOptions signal =
        recipe
            .signal()
            .withResample(recipe.signal().rate(lab.data().entries().get(0).header().rate()));
    List<Bundle.Network> network =
        Stream.of(pipeline)
            .filter(Pipeline::deep)
            .map(networks::of)
            .map(
                encoder ->
                    new Bundle.Network(
                        encoder.weights().name(),
                        encoder.weights().sha256(),
                        encoder.weights().scaling(),
                        encoder.options().precision().key()))
            .toList();
    Bundle.Card card =
        new Bundle.Card(
            Installation.version(),
            LocalDate.now(ZoneOffset.UTC).toString(),
            config.name(),
            pipeline.name(),
            pipeline.classifiers().get(0).name(),
            config.seed(),
            lab.data().cohort().subjectsByClass(),
            lab.data().entries().stream().map(CohortEntry::digest).toList(),
            reach(table, fit),
            outcomes.stream()
                .map(outcome -> Bootstrap.metrics(outcome, Level.SUBJECT, config.seed()))
                .map(
                    result ->
                        new Bundle.Score(
                            result.trial().protocol(),
                            result.n(),
                            result.accuracy(),
                            result.get(Metric.SENSITIVITY),
                            result.get(Metric.SPECIFICITY),
                            result.auc()))
                .toList(),
            workspace.warnings(),
            config.text());
    return new Bundle(
        Bundle.FORMAT,
        lab.roster().classes(),
        new Recipe(recipe.channels(), signal, recipe.features(), recipe.maps()),
        pipeline.parts(),
        network,
        fit.transform(),
        fit.models().get(0),
        card);
  }

  /** One repeat of subject folds, and the other batch, as far as the cohort allows them. */
  private static List<Protocol> cardProtocols(
      Lab lab, Pipeline pipeline, BoundInputs source, long seed) {
    RowIndex rows = lab.plannedRows(source);
    int folds =
        pipeline.protocols().stream()
            .filter(protocol -> protocol.kind() == ProtocolKind.SUBJECT_KFOLD)
            .findFirst()
            .orElse(Protocol.of(ProtocolKind.SUBJECT_KFOLD))
            .folds();
    Protocol subjects =
        new Protocol(
            ProtocolKind.SUBJECT_KFOLD,
            Math.min(folds, lab.roster().subjects()),
            1,
            0,
            false,
            false);
    if (!lab.seen(pipeline, subjects).isEmpty()) {
      lab.workspace()
          .warn(
              "The weights were fine-tuned on these subjects, so the card has no scores on unseen"
                  + " ones and the probabilities are too confident.");
      return List.of();
    }
    lab.splits(subjects, rows, seed);
    try {
      if (rows.batches().size() > 1
          && !lab.splits(Protocol.of(ProtocolKind.LEAVE_ONE_BATCH_OUT), rows, seed).isEmpty()) {
        return List.of(subjects, Protocol.of(ProtocolKind.LEAVE_ONE_BATCH_OUT));
      }
    } catch (BadInputException e) {
      lab.workspace().warn("The card has no score on another batch. " + e.getMessage());
    }
    return List.of(subjects);
  }

  /** The 95th percentile of the training recordings' distances. */
  private static double reach(FeatureTable table, FoldFitter.Fit fit) {
    return Quantiles.of(
        IntStream.range(0, table.rows().size())
            .boxed()
            .collect(Collectors.groupingBy(row -> table.rows().member(row).recording()))
            .values()
            .stream()
            .mapToDouble(
                rows ->
                    Bundle.distance(
                        fit.transform()
                            .apply(rows.stream().map(row -> fit.x()[row]).toArray(float[][]::new))))
            .toArray(),
        0.95);
  }
}
