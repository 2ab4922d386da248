package org.topofm.study;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.topofm.config.Config;
import org.topofm.core.BadInputException;
import org.topofm.core.Listener;
import org.topofm.core.Progress;
import org.topofm.core.Text;
import org.topofm.core.Workers;
import org.topofm.core.io.AtomicFile;
import org.topofm.core.io.Json;
import org.topofm.dataset.FeatureTable;
import org.topofm.dataset.TestCohort;
import org.topofm.evaluate.Bootstrap;
import org.topofm.evaluate.Comparison;
import org.topofm.evaluate.Level;
import org.topofm.evaluate.Protocol;
import org.topofm.evaluate.ProtocolKind;
import org.topofm.evaluate.RowIndex;
import org.topofm.evaluate.TrialMetrics;
import org.topofm.evaluate.TrialPredictions;
import org.topofm.extract.BoundInputs;
import org.topofm.extract.CacheFiller;
import org.topofm.extract.CheckedCohort;
import org.topofm.extract.Encoders;
import org.topofm.extract.Workspace;
import org.topofm.fit.BestPipeline;
import org.topofm.fit.CrossValidation;
import org.topofm.fit.FoldChoices;
import org.topofm.fit.Importance;
import org.topofm.pipeline.Pipeline;
import org.topofm.report.Descriptions;
import org.topofm.report.Report;
import org.topofm.report.ReportContent;
import org.topofm.report.StudyFiles;
import org.topofm.report.Views;
import org.topofm.study.control.Controls;

/** Runs a config from its recordings to its report. */
public final class Study {
  private final Config config;
  private final Lab lab;
  private final Headline headline;
  private final Provenance provenance;
  private final FoldChoices choices = new FoldChoices();
  private final BestPipeline inner;

  /**
   * By pipeline: the headline, and the first with electrodes for columns if the headline has none.
   */
  private final Map<String, Importance> importance = new LinkedHashMap<>();

  private Study(Config config, Lab lab, Provenance provenance) {
    this.config = config;
    this.lab = lab;
    this.provenance = provenance;
    this.headline = Headline.of(config);
    this.inner = new BestPipeline(headline.protocol());
    Stream.concat(
            Stream.of(headline.pipeline()),
            config.pipelines().stream()
                .filter(
                    pipeline ->
                        pipeline.protocols().contains(headline.protocol())
                            && pipeline.parts().stream().anyMatch(part -> !part.deep()))
                .limit(1))
        .forEach(pipeline -> importance.put(pipeline.name(), new Importance(pipeline.name())));
  }

  /**
   * Runs the study and writes its files. Nothing is written until everything is computed.
   *
   * @param test a separate test cohort, or null
   * @param banner a notice for the top of the report, or empty
   */
  public static ReportContent run(
      Config given,
      CheckedCohort data,
      @Nullable CheckedCohort test,
      Encoders networks,
      Workspace workspace,
      Path out,
      String banner) {
    Provenance provenance = new Provenance();
    Config config =
        given
            .mapped(pipeline -> test == null ? pipeline : TestCohort.addProtocol(pipeline))
            .mapped(pipeline -> suited(pipeline, data, workspace));
    TestCohort joined = TestCohort.join(data, test, workspace);
    Lab lab =
        provenance.timed(
            "reading",
            () ->
                new Lab(
                    joined.data(),
                    joined.external(),
                    config.pipelines(),
                    config.positive(),
                    networks,
                    workspace));
    return new Study(config, lab, provenance).run(out, banner);
  }

  /**
   * Drops the batch protocol on a cohort that has no batches, unless it is the pipeline's only one.
   */
  private static Pipeline suited(Pipeline pipeline, CheckedCohort data, Listener listener) {
    List<Protocol> others =
        pipeline.protocols().stream()
            .filter(protocol -> protocol.kind() != ProtocolKind.LEAVE_ONE_BATCH_OUT)
            .toList();
    if (others.isEmpty()
        || others.equals(pipeline.protocols())
        || data.entries().stream().map(entry -> entry.id().batch()).distinct().count() > 1) {
      return pipeline;
    }
    listener.warn(
        "The cohort has no batches, so " + ProtocolKind.LEAVE_ONE_BATCH_OUT + " is skipped.");
    return pipeline.scoredBy(pipeline.classifiers(), others, pipeline.calibrate());
  }

  private ReportContent run(Path out, String banner) {
    List<BoundInputs> sources = config.pipelines().stream().map(lab::source).toList();
    long folds = sources.stream().mapToLong(this::checkedFolds).sum();
    Controls controls = new Controls(lab, config, headline);
    AtomicFile.folder(out);
    CacheFiller stages =
        new CacheFiller(
            Stream.concat(sources.stream(), controls.variants().stream().map(lab::source)).toList(),
            lab.data().entries(),
            lab.workspace());
    provenance.timed("features", stages::features);
    provenance.timed("embedding", () -> stages.embeddings(lab.networks()));
    List<TrialPredictions> outcomes = provenance.timed("fits", () -> score(sources, folds));
    List<ReportContent.Control> checks = provenance.timed("controls", () -> controls.run(outcomes));
    ReportContent findings =
        provenance.timed("statistics", () -> findings(sources, outcomes, checks, banner));
    provenance.timed(
        "report",
        () -> {
          StudyFiles.write(out, findings, outcomes, controls.outcomes());
          choices.write(out);
          Report.write(out, findings, lab.workspace());
        });
    Json.write(out.resolve("provenance.json"), provenance.describe(lab, config));
    return findings;
  }

  /**
   * Refuses a protocol that cannot run, or whose subjects the weights have seen, and counts the
   * folds.
   */
  private long checkedFolds(BoundInputs source) {
    RowIndex rows = lab.plannedRows(source);
    return source.pipeline().protocols().stream()
        .mapToLong(
            protocol -> {
              List<String> seen = lab.seen(source.pipeline(), protocol);
              if (!seen.isEmpty()) {
                throw new BadInputException(
                    lab.networks().name(source.pipeline()),
                    "these weights were fine-tuned on "
                        + Text.some(seen)
                        + ", whom "
                        + protocol.name()
                        + " would score as unseen",
                    "score other subjects, or fine-tune inside each fold as the config"
                        + " finetune-study does");
              }
              return lab.splits(protocol, rows, config.seed()).size();
            })
        .sum();
  }

  private List<TrialPredictions> score(List<BoundInputs> sources, long folds) {
    long bytes =
        sources.stream()
            .mapToLong(
                source ->
                    CrossValidation.bytesPerFit(
                        source.extractor().segments(lab.data().entries()),
                        source.columns().stream().mapToInt(List::size).sum()))
            .max()
            .orElseThrow();
    List<TrialPredictions> outcomes = new ArrayList<>();
    try (Progress progress = lab.workspace().start("fitting", folds, "folds")) {
      lab.workspace()
          .workers()
          .map(sources.size(), 2 * bytes, s -> score(sources.get(s), progress))
          .forEach(outcomes::addAll);
    }
    inner.outcome(outcomes, choices::addPick).ifPresent(outcomes::add);
    return outcomes;
  }

  private List<TrialPredictions> score(BoundInputs source, Progress progress) {
    Pipeline pipeline = source.pipeline();
    Importance weights = importance.get(pipeline.name());
    try (FeatureTable data = lab.dataset(source)) {
      CrossValidation validation = new CrossValidation(lab, pipeline, data, config.seed());
      if (config.best().contains(pipeline.name())
          && headline.protocol().unseen()
          && pipeline.protocols().contains(headline.protocol())) {
        inner.score(validation);
      }
      return validation.run(
          (protocol, split, fit) -> {
            choices.add(pipeline, data, protocol, split, fit);
            if (weights != null && protocol.equals(headline.protocol()) && split.repeat() == 0) {
              weights.add(data, split, fit, split.seed(config.seed()));
            }
            progress.advance(1);
          });
    }
  }

  private ReportContent findings(
      List<BoundInputs> sources,
      List<TrialPredictions> outcomes,
      List<ReportContent.Control> controls,
      String banner) {
    Workers workers = lab.workspace().workers();
    List<TrialPredictions> ordered =
        outcomes.stream()
            .sorted(
                Comparator.comparing(
                        (TrialPredictions outcome) ->
                            !outcome.trial().protocol().equals(headline.protocol().name()))
                    .thenComparing(outcome -> !outcome.trial().unseen()))
            .toList();
    List<TrialMetrics> results =
        workers.map(
            2 * ordered.size(),
            i ->
                Bootstrap.metrics(
                    ordered.get(i / 2), i % 2 == 0 ? Level.SUBJECT : Level.SEGMENT, config.seed()));
    List<List<TrialPredictions>> pairs = ComparedPairs.of(config, ordered);
    List<Comparison> comparisons =
        Comparison.corrected(
            workers
                .map(
                    pairs.size(),
                    p -> Comparison.of(pairs.get(p).get(0), pairs.get(p).get(1), config.seed()))
                .stream()
                .flatMap(List::stream)
                .toList());
    TrialPredictions lead =
        Headline.find(outcomes, headline.pipeline(), headline.protocol().name()).orElseThrow();
    List<ReportContent.Scores> scores =
        Stream.concat(Stream.of(lead), ordered.stream())
            .filter(outcome -> outcome.trial().protocol().equals(lead.trial().protocol()))
            .map(TrialPredictions::trial)
            .distinct()
            .limit(ReportContent.MOST_CURVES)
            .map(
                trial ->
                    new ReportContent.Scores(
                        trial,
                        ordered.stream()
                            .filter(outcome -> outcome.trial().equals(trial))
                            .findFirst()
                            .orElseThrow()
                            .repeats(Level.SUBJECT)
                            .get(0)))
            .toList();
    List<ReportContent.Projection> projections =
        sources.stream()
            .filter(source -> source.pipeline().finetune() == null)
            .sorted(Comparator.comparing(source -> !source.pipeline().deep()))
            .limit(1)
            .map(source -> Views.projection(source.pipeline().name(), lab.dataset(source)))
            .toList();
    return new ReportContent(
        ReportContent.FORMAT,
        config.name(),
        config.description(),
        banner,
        config.seed(),
        lab.roster().classes(),
        results,
        comparisons,
        controls,
        scores,
        Views.maps(lab, sources),
        projections,
        importance.values().stream().flatMap(each -> each.weights().stream()).toList(),
        Descriptions.cohort(lab),
        lab.workspace().warnings(),
        Descriptions.provenance(lab, config),
        Descriptions.methods(lab, headline, config.seed()));
  }
}
