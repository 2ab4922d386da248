package org.topofm.study;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.topofm.core.Progress;
import org.topofm.core.Text;
import org.topofm.model.evaluate.Evaluation;
import org.topofm.model.evaluate.Intervals;
import org.topofm.model.evaluate.Predictions;
import org.topofm.model.evaluate.Protocol;
import org.topofm.model.evaluate.Result;
import org.topofm.model.pipeline.Headline;
import org.topofm.model.pipeline.Inputs;
import org.topofm.model.pipeline.Pipeline;
import org.topofm.result.fit.BestPipeline;
import org.topofm.result.fit.CrossValidation;
import org.topofm.result.fit.FoldChoices;
import org.topofm.result.fit.Importance;
import org.topofm.result.fit.MapImportance;
import org.topofm.study.config.Config;
import org.topofm.table.dataset.FeatureTable;
import org.topofm.table.dataset.Redrawing;
import org.topofm.table.dataset.TableBuilder;
import org.topofm.table.extract.BoundPipeline;
import org.topofm.table.extract.Losses;

/**
 * What fitting every pipeline of a study in every fold gives.
 *
 * @param losses each pipeline's, by its name
 * @param tuned the pipelines that had inner folds under the headline's protocol
 */
record StudyFits(
    List<Predictions> evaluations,
    FoldChoices choices,
    List<Importance.Entry> importance,
    Map<String, Losses> losses,
    Set<String> tuned) {
  private record PipelineFit(
      List<Predictions> evaluations,
      List<BestPipeline.Candidate> candidates,
      List<Importance.Entry> importance,
      Losses losses,
      boolean tuned) {}

  /**
   * Fits the pipelines that need no network first, and tells their result, since the others may
   * take far longer.
   *
   * @param folds the number of each pipeline's, by its name
   * @param embed fills the cache for the deep pipelines
   */
  static StudyFits of(Config config, TableBuilder tables, Map<String, Long> folds, Runnable embed) {
    StudyFits fits =
        new StudyFits(
            new ArrayList<>(),
            new FoldChoices(),
            new ArrayList<>(),
            new LinkedHashMap<>(),
            new HashSet<>());
    List<Pipeline> plain = config.pipelines().stream().filter(each -> !each.deep()).toList();
    List<Pipeline> deep = config.pipelines().stream().filter(Pipeline::deep).toList();
    Map<String, PipelineFit> byName = new HashMap<>(fits.score(plain, config, tables, folds));
    if (!plain.isEmpty() && !deep.isEmpty()) {
      Headline first = Headline.of(plain);
      tables
          .workspace()
          .note(
              firstResult(
                  first.leading(requireNonNull(byName.get(first.pipeline().name())).evaluations()),
                  config.seed()));
    }
    embed.run();
    byName.putAll(fits.score(deep, config, tables, folds));
    List<BestPipeline.Candidate> candidates = new ArrayList<>();
    for (Pipeline pipeline : config.pipelines()) {
      PipelineFit scored = requireNonNull(byName.get(pipeline.name()));
      fits.evaluations.addAll(scored.evaluations());
      fits.importance.addAll(scored.importance());
      candidates.addAll(scored.candidates());
      fits.losses.put(pipeline.name(), scored.losses());
      if (scored.tuned()) {
        fits.tuned.add(pipeline.name());
      }
    }
    if (!candidates.isEmpty()) {
      fits.evaluations.add(BestPipeline.picked(candidates, fits.choices, tables.workspace()));
    }
    return fits;
  }

  private static String firstResult(Predictions predictions, long seed) {
    Evaluation evaluation = predictions.evaluation();
    Result result = Intervals.of(predictions, evaluation.level(), seed);
    return Text.format(
        "First result, before any control: on %s (%s), %s has a balanced accuracy of %s and an AUC"
            + " of %s.",
        evaluation.protocol().unseen() ? "unseen subjects" : "subjects that were seen in fitting",
        evaluation.protocol().name(),
        evaluation.title(),
        result.balanced().percent(),
        result.auc().fraction());
  }

  /** Fits some pipelines side by side, as many at once as fit in memory. */
  private Map<String, PipelineFit> score(
      List<Pipeline> pipelines, Config config, TableBuilder tables, Map<String, Long> folds) {
    if (pipelines.isEmpty()) {
      return Map.of();
    }
    long bytes = 0;
    long total = 0;
    for (Pipeline pipeline : pipelines) {
      BoundPipeline bound = tables.bind(pipeline);
      long rows = bound.extractor().segments(tables.cohort().entries());
      bytes =
          Math.max(bytes, CrossValidation.bytesPerFit(rows, tables.columns(bound).all().size()));
      total += folds.getOrDefault(pipeline.name(), 0L);
    }
    Map<String, PipelineFit> byName = new ConcurrentHashMap<>();
    try (Progress progress = tables.workspace().start("fitting", total, "folds")) {
      tables
          .workspace()
          .workers()
          .forEach(
              pipelines.size(),
              2 * bytes,
              p ->
                  byName.put(
                      pipelines.get(p).name(), score(pipelines.get(p), config, tables, progress)));
    }
    return byName;
  }

  private PipelineFit score(
      Pipeline pipeline, Config config, TableBuilder tables, Progress progress) {
    Protocol lead = Headline.of(config.pipelines()).protocol();
    boolean explained = explained(config.pipelines()).contains(pipeline);
    Importance importance =
        new Importance(
            explained && pipeline.deep() ? throughMaps(pipeline, lead, config, tables) : null,
            lead.withinSubjects(tables.cohort().design()));
    try (FeatureTable table = tables.build(pipeline)) {
      CrossValidation validation =
          new CrossValidation(pipeline, table, tables.workspace(), config.seed());
      List<Predictions> predictions =
          validation.run(
              (protocol, split, fit) -> {
                choices.add(pipeline, table, protocol, split, fit);
                if (explained && protocol.equals(lead) && split.repeat() == 0) {
                  importance.add(table, split, fit, split.seed(config.seed()));
                }
                progress.advance(1);
              });
      boolean competes =
          config.best().contains(pipeline.name())
              && lead.unseen()
              && pipeline.protocols().contains(lead);
      return new PipelineFit(
          predictions,
          competes ? BestPipeline.candidates(validation, lead, predictions) : List.of(),
          importance.entries(pipeline.name()),
          table.losses(),
          pipeline.protocols().contains(lead) && validation.tuned(lead));
    }
  }

  private static @Nullable MapImportance throughMaps(
      Pipeline pipeline, Protocol lead, Config config, TableBuilder tables) {
    Redrawing maps = tables.redrawing(pipeline);
    MapImportance importance =
        new MapImportance(maps, lead.withRepeats(1).splits(maps.design(), config.seed()).size());
    return importance.affordable() ? importance : null;
  }

  /**
   * Importance is measured for the headline, the first deep pipeline, and the first with columns of
   * electrodes.
   */
  private static List<Pipeline> explained(List<Pipeline> pipelines) {
    Headline headline = Headline.of(pipelines);
    List<Pipeline> beside =
        pipelines.stream().filter(each -> each.protocols().contains(headline.protocol())).toList();
    Predicate<Inputs.Block> ofElectrodes = block -> !block.deep() && block.computed();
    return Stream.of(
            Optional.of(headline.pipeline()),
            beside.stream().filter(Pipeline::deep).findFirst(),
            beside.stream()
                .filter(each -> each.inputs().blocks().stream().anyMatch(ofElectrodes))
                .findFirst())
        .flatMap(Optional::stream)
        .toList();
  }
}
