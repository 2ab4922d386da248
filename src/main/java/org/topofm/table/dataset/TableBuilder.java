package org.topofm.table.dataset;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.topofm.core.BadInputException;
import org.topofm.input.cohort.CohortEntry;
import org.topofm.model.design.Design;
import org.topofm.model.learn.LabelledRows;
import org.topofm.model.learn.step.TableColumns;
import org.topofm.model.pipeline.Fit;
import org.topofm.model.pipeline.Inputs;
import org.topofm.model.pipeline.Pipeline;
import org.topofm.table.extract.BoundPipeline;
import org.topofm.table.extract.CacheFiller;
import org.topofm.table.extract.Encoders;
import org.topofm.table.extract.Extractor;
import org.topofm.table.extract.FoldValues;
import org.topofm.table.extract.Losses;
import org.topofm.table.extract.MapMaker;
import org.topofm.table.extract.RecordingFeatures;
import org.topofm.table.extract.Workspace;
import org.topofm.table.finetune.FoldTuner;

/**
 * Assembles pipelines' tables, from the cache if a {@link CacheFiller} has filled it.
 *
 * @param kept the features that stay in memory; none of those that are yet to be extracted
 */
public record TableBuilder(
    StudyCohort cohort,
    Encoders encoders,
    Workspace workspace,
    Map<Inputs, List<RecordingFeatures>> kept) {
  public TableBuilder(StudyCohort cohort, Encoders encoders, Workspace workspace) {
    this(cohort, encoders, workspace, new ConcurrentHashMap<>());
  }

  /** Has these pipelines' features stay in memory once they are extracted. */
  public void keepFeaturesOf(List<Pipeline> pipelines) {
    pipelines.forEach(each -> kept.putIfAbsent(bind(each).pipeline().inputs(), List.of()));
  }

  public BoundPipeline bind(Pipeline pipeline) {
    return cohort.data().bind(pipeline, workspace);
  }

  public CacheFiller filler(List<Pipeline> pipelines) {
    return new CacheFiller(
        pipelines.stream().map(this::bind).toList(), cohort.entries(), workspace);
  }

  public List<RecordingFeatures> extract(BoundPipeline bound) {
    Supplier<List<RecordingFeatures>> anew =
        () -> bound.extractor().map(cohort.entries(), entry -> extract(bound, entry));
    return Objects.requireNonNullElseGet(
        kept.computeIfPresent(
            bound.pipeline().inputs(), (inputs, all) -> all.isEmpty() ? anew.get() : all),
        anew);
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
        .segmented(e -> all.get(e).segments(), e -> Arrays.stream(all.get(e).kept()));
  }

  /** The rows that a pipeline will have if no segment is left out. */
  public Design planned(Pipeline pipeline) {
    return embeddedBy(pipeline, cohort.plannedRows(pipeline.signal()));
  }

  /** Tells a design whom the pipeline's weights know, and whatever made its imported files. */
  private Design embeddedBy(Pipeline pipeline, Design given) {
    Map<String, List<Fit>> sources =
        new LinkedHashMap<>(Map.of(encoders.name(pipeline), encoders.fits(pipeline)));
    pipeline.imported().forEach(file -> sources.put(file, cohort.imports().fits(file)));
    Design design = given;
    for (Map.Entry<String, List<Fit>> source : sources.entrySet()) {
      design = cohort.after(design, source.getKey(), source.getValue());
    }
    return design;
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
    BoundPipeline bound = bind(pipeline);
    FeatureTable table = build(bound, extract(bound));
    table.losses().tell(workspace);
    return table;
  }

  /** A table of at most so many segments of each recording, for a pipeline that imports nothing. */
  public FeatureTable sample(Pipeline pipeline, ToIntFunction<CohortEntry> most) {
    BoundPipeline bound = bind(pipeline);
    Extractor extractor = bound.extractor();
    return build(
        bound,
        extractor.map(cohort.entries(), entry -> extractor.sample(entry, most.applyAsInt(entry))));
  }

  private FeatureTable build(BoundPipeline bound, List<RecordingFeatures> all) {
    Pipeline pipeline = bound.pipeline();
    Design design = embeddedBy(pipeline, design(all));
    checkSize(pipeline, design.size());
    List<double[]> histograms = new ArrayList<>();
    for (RecordingFeatures each : all) {

      double[][] bySegment = bound.histograms(each.entry());
      Arrays.stream(each.kept())
          .filter(s -> s < bySegment.length)
          .forEach(s -> histograms.add(bySegment[s]));
    }

    FoldValues values =
        new FoldImputation(bound, all)
            .before(
                filled ->
                    pipeline.fitsNorms()
                        ? new FoldNorms(bound, filled, this::values)
                        : values(bound, filled));
    return new FeatureTable(
        design,
        columns(bound),
        values,
        bound.regressors(),
        histograms,
        source(pipeline),
        Losses.of(all));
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
