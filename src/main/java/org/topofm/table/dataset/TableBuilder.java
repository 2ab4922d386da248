package org.topofm.table.dataset;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.topofm.core.BadInputException;
import org.topofm.core.Text;
import org.topofm.feature.signal.Cleaning;
import org.topofm.input.cohort.CohortEntry;
import org.topofm.model.design.Design;
import org.topofm.model.evaluate.Protocol;
import org.topofm.model.learn.LabelledRows;
import org.topofm.model.learn.step.TableColumns;
import org.topofm.model.pipeline.Inputs;
import org.topofm.model.pipeline.Pipeline;
import org.topofm.table.extract.BoundPipeline;
import org.topofm.table.extract.CacheFiller;
import org.topofm.table.extract.Encoders;
import org.topofm.table.extract.FoldValues;
import org.topofm.table.extract.Losses;
import org.topofm.table.extract.MapMaker;
import org.topofm.table.extract.RecordingFeatures;
import org.topofm.table.extract.Workspace;
import org.topofm.table.finetune.FoldTuner;

/** Assembles pipelines' tables, from the cache if a {@link CacheFiller} has filled it. */
public final class TableBuilder {
  private final StudyCohort cohort;
  private final Encoders encoders;
  private final Workspace workspace;
  private final Set<Inputs> wantedAgain = ConcurrentHashMap.newKeySet();
  private final Map<Inputs, List<RecordingFeatures>> kept = new ConcurrentHashMap<>();

  public TableBuilder(StudyCohort cohort, Encoders encoders, Workspace workspace) {
    this.cohort = cohort;
    this.encoders = encoders;
    this.workspace = workspace;
  }

  public StudyCohort cohort() {
    return cohort;
  }

  public Encoders encoders() {
    return encoders;
  }

  public Workspace workspace() {
    return workspace;
  }

  /** Has these pipelines' features stay in memory once they are extracted. */
  public void keepFeaturesOf(List<Pipeline> pipelines) {
    pipelines.forEach(each -> wantedAgain.add(each.inputs()));
  }

  public BoundPipeline bind(Pipeline pipeline) {
    return cohort.data().bind(pipeline, workspace);
  }

  public CacheFiller filler(List<Pipeline> pipelines) {
    return new CacheFiller(
        pipelines.stream().map(this::bind).toList(), cohort.entries(), workspace);
  }

  public List<RecordingFeatures> extract(BoundPipeline bound) {
    Inputs inputs = bound.pipeline().inputs();
    Function<Inputs, List<RecordingFeatures>> anew =
        key -> bound.extractor().map(cohort.entries(), entry -> extract(bound, entry));
    return wantedAgain.contains(inputs) ? kept.computeIfAbsent(inputs, anew) : anew.apply(inputs);
  }

  private RecordingFeatures extract(BoundPipeline bound, CohortEntry entry) {
    RecordingFeatures features = bound.extractor().extract(entry, steps -> {});

    for (String file : bound.pipeline().imported()) {
      features = cohort.imports().added(file, features, workspace);
    }
    return features;
  }

  public TableColumns columns(BoundPipeline bound) {
    return bound.columns(() -> encoders.of(bound.pipeline()), cohort.imports()::columns);
  }

  public Design design(List<RecordingFeatures> all) {
    return cohort
        .design()
        .segmented(e -> Arrays.stream(all.get(e).kept()), e -> all.get(e).trials());
  }

  /**
   * Refuses a protocol that would score as unseen some subjects whom the pipeline's weights know.
   */
  public void requireUnseen(Pipeline pipeline, Protocol protocol) {
    List<String> seen = cohort.seen(encoders.seen(pipeline), protocol);
    if (!seen.isEmpty()) {
      throw new BadInputException(
          encoders.name(pipeline),
          Text.format(
              "these weights were fine-tuned on %s, whom %s would score as unseen",
              Text.some(seen), protocol.name()),
          "score other subjects, or fine-tune inside each fold as the config finetune-study does");
    }
  }

  public Redrawing redrawing(Pipeline pipeline) {
    BoundPipeline bound = bind(pipeline);
    List<RecordingFeatures> all = extract(bound);
    return new Redrawing(bound, all, design(all), encoders);
  }

  /** The recordings' features, with rebuilt channels filled in from all of the main cohort. */
  public List<RecordingFeatures> filled(BoundPipeline bound) {
    return new FoldImputation(bound, extract(bound))
        .filled(cohort.design(), cohort.design().internal());
  }

  public FeatureTable build(Pipeline pipeline) {
    return build(pipeline, Integer.MAX_VALUE);
  }

  /** A table of at most {@code mostSegments} of each recording. */
  public FeatureTable build(Pipeline pipeline, int mostSegments) {
    BoundPipeline bound = bind(pipeline);
    List<RecordingFeatures> all =
        extract(bound).stream().map(each -> each.thinned(mostSegments)).toList();
    Design design = design(all);
    checkSize(pipeline, design.size());
    List<double[]> histograms = new ArrayList<>();
    for (RecordingFeatures each : all) {

      double[][] bySegment = bound.histograms(each.entry());
      Arrays.stream(each.kept())
          .filter(s -> s < bySegment.length)
          .forEach(s -> histograms.add(bySegment[s]));
    }
    Losses losses = Losses.of(all);
    if (mostSegments == Integer.MAX_VALUE
        && (design.hasTrials() || !pipeline.signal().cleaning().equals(Cleaning.NONE))) {
      losses.tell(workspace);
    }
    FoldValues values =
        new FoldImputation(bound, all)
            .before(
                filled ->
                    pipeline.fitsNorms()
                        ? new FoldNorms(bound, filled, this::values)
                        : values(bound, filled));
    return new FeatureTable(design, columns(bound), values, histograms, source(pipeline), losses);
  }

  /** The network and the files behind a pipeline's columns. */
  private String source(Pipeline pipeline) {
    Stream<String> files =
        pipeline.imported().stream().map(file -> "imported " + Path.of(file).getFileName());
    return Stream.concat(Stream.of(encoders.name(pipeline)), files)
        .filter(name -> !name.isEmpty())
        .collect(Collectors.joining("; "));
  }

  private FoldValues values(BoundPipeline bound, List<RecordingFeatures> all) {
    Pipeline pipeline = bound.pipeline();
    if (pipeline.finetunes()) {
      return FoldTuner.open(bound, all, encoders, workspace);
    }
    if (pipeline.redraws()) {
      MapMaker maps = bound.extractor().maps();
      return new FoldValues.Fixed(
          bound.rowsWith(all, map -> maps.embed(all, map, encoders.of(pipeline))));
    }
    IntFunction<float[][]> rowsOf = e -> bound.rows(all.get(e), () -> encoders.of(pipeline));
    List<float[][]> parts = workspace.workers().map(all.size(), rowsOf);
    return new FoldValues.Fixed(parts.stream().flatMap(Arrays::stream).toArray(float[][]::new));
  }

  private void checkSize(Pipeline pipeline, int rows) {
    if (rows == 0) {
      throw new BadInputException(
          cohort.design().source(),
          "every segment was left out of " + pipeline.name(),
          "see the warnings above; --exclude drops a bad channel");
    }
    if (rows > LabelledRows.MOST_GRAM_ROWS
        && pipeline.learning().classifiers().stream().anyMatch(each -> each.type().usesKernel())) {
      workspace.note(
          "Past "
              + LabelledRows.MOST_GRAM_ROWS
              + " training rows the SVM builds no full kernel matrix. It solves working sets in"
              + " bounded memory, to the same optimum.");
    }
  }
}
