package org.topofm.study.bundle;

import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.topofm.core.BadInputException;
import org.topofm.core.Installation;
import org.topofm.core.Progress;
import org.topofm.core.math.Quantiles;
import org.topofm.input.cohort.CohortEntry;
import org.topofm.model.design.Design;
import org.topofm.model.evaluate.Predictions;
import org.topofm.model.evaluate.Protocol;
import org.topofm.model.evaluate.ProtocolKind;
import org.topofm.model.pipeline.Fit;
import org.topofm.model.pipeline.Network;
import org.topofm.model.pipeline.Origin;
import org.topofm.model.pipeline.Pipeline;
import org.topofm.model.pipeline.Recipe;
import org.topofm.result.fit.CrossValidation;
import org.topofm.result.fit.FoldFitter;
import org.topofm.study.config.Config;
import org.topofm.table.dataset.FeatureTable;
import org.topofm.table.dataset.StudyCohort;
import org.topofm.table.dataset.TableBuilder;
import org.topofm.table.extract.BoundPipeline;
import org.topofm.table.extract.CacheFiller;
import org.topofm.table.extract.CheckedCohort;
import org.topofm.table.extract.Encoders;
import org.topofm.table.extract.FitCheck;
import org.topofm.table.extract.Imputer;
import org.topofm.table.extract.Workspace;

/** Fits one pipeline on a whole cohort, and cross-validates it for its model card. */
public final class BundleTrainer {
  private BundleTrainer() {}

  /**
   * Trains the named pipeline, or the first, with its first classifier. It is the model that a
   * study scores, and the card has that study's figures; probabilities change no prediction.
   */
  public static Bundle train(
      Config config,
      @Nullable String name,
      CheckedCohort data,
      Encoders encoders,
      Workspace workspace) {
    Pipeline named = config.pipeline(name);
    if (named.finetunes()) {
      throw new BadInputException(
          config.name(),
          "the pipeline " + named.name() + " fine-tunes the network, and a bundle holds no weights",
          "run 'topofm finetune' first, and train a frozen pipeline with its result as --weights");
    }
    if (!named.imported().isEmpty()) {
      throw new BadInputException(
          config.name(),
          "the pipeline "
              + named.name()
              + " imports features, which 'predict' could not compute from a recording",
          "score it with 'topofm run', or train another with --pipeline");
    }
    long seed = config.seed();
    StudyCohort cohort =
        StudyCohort.enrol(data, null, List.of(named), config.positive(), encoders, workspace);
    TableBuilder tables = new TableBuilder(cohort, encoders, workspace);
    Pipeline pipeline =
        named.narrowed(named.protocols().get(0)).under(cardProtocols(tables, named, seed));
    CacheFiller cache = tables.filler(List.of(pipeline));
    cache.features();
    cache.embeddings(encoders);
    FeatureTable table = tables.build(pipeline);
    List<Bundle.Score> scores = scores(new CrossValidation(pipeline, table, workspace, seed));

    int[] all = table.design().all();
    List<String> classes = cohort.design().classes();
    if (table.design().classesAmong(all).cardinality() < classes.size()) {
      throw new BadInputException(
          data.cohort().source(), "a class has no usable segment", "see the warnings above");
    }
    Pipeline calibrated = pipeline.with(pipeline.learning().withProbabilities());
    ProtocolKind inner =
        table.design().subjects(false) > 1
            ? ProtocolKind.SUBJECT_KFOLD
            : ProtocolKind.SEGMENT_KFOLD;
    FoldFitter.Fit fit =
        new FoldFitter(calibrated, table, Protocol.of(inner), workspace).fit(all, List.of(), seed);

    Bundle.Card card =
        new Bundle.Card(
            Installation.version(),
            LocalDate.now(ZoneOffset.UTC).toString(),
            config.name(),
            pipeline.name(),
            pipeline.learning().classifiers().get(0).name(),
            seed,
            cohort.data().cohort().subjectsByClass(),
            cohort.entries().stream().map(CohortEntry::digest).toList(),
            reach(table.design(), fit),
            scores,
            workspace.warnings(),
            config.text());
    double rate = pipeline.signal().rate(cohort.entries().get(0).header().rate());
    BoundPipeline bound = tables.bind(pipeline);
    Recipe recipe =
        (pipeline.fitsNorms() ? bound.with(fit.values().norms()) : bound)
            .extractor()
            .recipe()
            .with(bound.extractor().recipe().signal().withResample(rate))
            .with(pipeline.deep() ? encoders.named(pipeline.network()) : Network.DEFAULT);

    return new Bundle(
        Bundle.FORMAT,
        classes,
        recipe,
        bound.pipeline().inputs().blocks(),
        bound.regressors(),
        fit.steps(),
        fit.models().get(0),
        new Imputer(bound.extractor()).means(tables.filled(bound)),
        cohort.data().cohort().eventChoice(),
        cohort.design().level(),
        Stream.concat(
                Stream.of(
                    new FitCheck(
                            new Origin(recipe, List.of(), List.of()), cohort.entries(), workspace)
                        .fit(Fit.Part.MODEL)),
                encoders.fits(pipeline).stream())
            .toList(),
        card);
  }

  private static List<Bundle.Score> scores(CrossValidation validation) {
    int folds = 0;
    for (Protocol protocol : validation.pipeline().protocols()) {
      folds += protocol.splits(validation.table().design(), validation.seed()).size();
    }
    List<Bundle.Score> scores = new ArrayList<>();
    try (Progress progress = validation.workspace().start("cross-validation", folds, "folds")) {
      for (Predictions evaluation : validation.run((protocol, split, fit) -> progress.advance(1))) {
        scores.add(Bundle.Score.of(evaluation, validation.seed()));
      }
    }
    return scores;
  }

  /** The pipeline's subject folds, and the other batch, as far as the cohort allows them. */
  private static List<Protocol> cardProtocols(TableBuilder tables, Pipeline pipeline, long seed) {
    Design design = tables.planned(pipeline);
    Protocol usual = Protocol.of(ProtocolKind.SUBJECT_KFOLD);
    Protocol configured =
        pipeline.protocols().stream()
            .filter(each -> each.name().equals(usual.name()))
            .findFirst()
            .orElse(usual);
    Protocol subjects = configured.withFolds(Math.min(configured.folds(), design.subjects(false)));
    if (!design.earlier().isEmpty()) {
      tables
          .workspace()
          .warn(
              "The weights were fine-tuned on these subjects, so the card has no scores on unseen"
                  + " ones and the probabilities are too confident.");
      return List.of();
    }
    if (design.subjects(false) == 1) {
      tables
          .workspace()
          .warn("The model is of one subject, so the card has no scores on unseen ones.");
      return List.of();
    }
    subjects.splits(design, seed);
    Protocol batches = Protocol.of(ProtocolKind.LEAVE_ONE_BATCH_OUT);
    try {
      if (design.batches().size() > 1 && !batches.splits(design, seed).isEmpty()) {
        return List.of(subjects, batches);
      }
    } catch (BadInputException e) {
      tables.workspace().warn("The card has no score on another batch. " + e.getMessage());
    }
    return List.of(subjects);
  }

  /** The 95th percentile of the training recordings' distances. */
  private static double reach(Design design, FoldFitter.Fit fit) {
    Stream<float[][]> recordings =
        design.by(row -> design.member(row).recording(), design.all()).stream().map(fit::prepared);
    return Quantiles.of(recordings.mapToDouble(Bundle::distance).toArray(), 0.95);
  }
}
