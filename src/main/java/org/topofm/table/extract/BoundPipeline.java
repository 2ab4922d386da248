package org.topofm.table.extract;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.topofm.core.BadInputException;
import org.topofm.core.Text;
import org.topofm.core.math.Floats;
import org.topofm.core.math.Indices;
import org.topofm.feature.Column;
import org.topofm.feature.FeatureSets;
import org.topofm.feature.FeatureSets.Pick;
import org.topofm.input.cohort.CohortEntry;
import org.topofm.input.cohort.Regressor;
import org.topofm.map.topomap.MapContent;
import org.topofm.map.topomap.Norms;
import org.topofm.model.design.Design;
import org.topofm.model.design.Row;
import org.topofm.model.learn.step.ChannelRanking;
import org.topofm.model.learn.step.TableColumns;
import org.topofm.model.pipeline.Inputs;
import org.topofm.model.pipeline.Origin;
import org.topofm.model.pipeline.Pipeline;
import org.topofm.model.pipeline.Recipe;
import org.topofm.network.Encoder;

/**
 * A pipeline bound to a cohort's channels.
 *
 * @param picks the features of each of the pipeline's blocks
 * @param regressors the covariates that it names
 */
public record BoundPipeline(
    Pipeline pipeline, Extractor extractor, List<List<Pick>> picks, List<Regressor> regressors) {
  /** Binds a pipeline, and refuses channels or maps that the cohort cannot give. */
  public static BoundPipeline of(
      Pipeline pipeline,
      List<String> available,
      List<Regressor> regressors,
      String where,
      Workspace workspace) {
    Recipe recipe =
        pipeline.inputs().recipe().within(available, where + ", pipeline " + pipeline.name());
    List<String> channels = recipe.channels();
    ChannelRanking ranking = pipeline.learning().ranking();
    if (ranking != null && ranking.top() > channels.size()) {
      throw new BadInputException(
          where,
          Text.format(
              "%s keeps the top %d of only %d channels",
              pipeline.name(), ranking.top(), channels.size()),
          "lower channels.top");
    }
    FeatureSets sets = new FeatureSets(recipe.features());
    List<List<Pick>> picks = new ArrayList<>();
    for (Inputs.Block block : pipeline.inputs().blocks()) {
      picks.add(block.computed() ? sets.resolve(pipeline.name(), block.features()) : List.of());
    }

    List<Pick> all = picks.stream().flatMap(List::stream).distinct().toList();
    BoundPipeline bound =
        new BoundPipeline(pipeline, new Extractor(workspace, recipe, all), picks, regressors);
    if (pipeline.deep()) {
      for (int b : Indices.where(picks.size(), block -> bound.block(block).deep())) {
        bound.extractor.maps().check(where, picks.get(b).stream().map(Pick::feature).toList());
      }
    }
    recipe
        .maps()
        .checkScale(
            where, channels, bound.features(block -> block.kind() == Inputs.Block.Kind.SCALED));
    return bound;
  }

  /** The same pipeline, z-scaling by these norms. */
  public BoundPipeline with(Norms norms) {
    return new BoundPipeline(pipeline, extractor.with(norms), picks, regressors);
  }

  /** The same pipeline, with the norms of every row if it needs some. */
  public BoundPipeline fittedTo(List<RecordingFeatures> all, Design design) {
    return pipeline.fitsNorms() ? with(norms(all, design, design.all())) : this;
  }

  /** The norms of some rows of the table that {@code all} make. */
  public Norms norms(List<RecordingFeatures> all, Design design, int[] which) {
    Norms.Fitter fitter = new Norms.Fitter(extractor.recipe().channels());
    List<String> scaled = features(Inputs.Block::scaled);
    for (int row : which) {
      Row segment = design.rows().get(row);
      all.get(segment.member().number()).addTo(fitter, segment.segment(), scaled);
    }
    return fitter.norms();
  }

  /** How the features of some of its blocks are made. */
  public Origin origin(Predicate<Inputs.Block> wanted) {
    return new Origin(extractor.recipe(), features(wanted), List.of());
  }

  /** The maps of its deep blocks. */
  public List<MapContent> mapped() {
    return IntStream.range(0, picks.size())
        .boxed()
        .flatMap(b -> maps(b).stream())
        .distinct()
        .toList();
  }

  private List<MapContent> maps(int number) {
    return block(number).deep()
        ? extractor.recipe().maps().contents(picks.get(number).stream().map(Pick::feature).toList())
        : List.of();
  }

  /** The features that a block holds as values. */
  private List<Pick> plain(int number) {
    return block(number).deep() ? List.of() : picks.get(number);
  }

  private List<String> features(Predicate<Inputs.Block> wanted) {
    return IntStream.range(0, picks.size())
        .filter(b -> wanted.test(block(b)))
        .boxed()
        .flatMap(b -> picks.get(b).stream())
        .map(Pick::feature)
        .distinct()
        .toList();
  }

  /** What the columns of a map's embedding give as their feature. */
  public static String mapOf(MapContent map) {
    return map.name() + " map";
  }

  /** The table's columns, where {@code imported} gives those of a file. */
  public TableColumns columns(Supplier<Encoder> encoder, Function<String, List<Column>> imported) {
    List<String> channels = extractor.recipe().channels();
    List<List<Column>> byBlock = new ArrayList<>();
    for (int b = 0; b < picks.size(); b++) {
      List<Column> columns = new ArrayList<>();
      for (MapContent map : maps(b)) {
        encoder
            .get()
            .columns(map.name())
            .forEach(name -> columns.add(new Column(name, mapOf(map), List.of())));
      }
      for (Pick pick : plain(b)) {
        columns.addAll(
            twin(block(b))
                ? extractor.maps().shownColumns(pick.feature())
                : pick.columns(channels));
      }
      files(b).forEach(file -> columns.addAll(imported.apply(file)));
      covariates(b)
          .forEach(
              each ->
                  each.columns()
                      .forEach(name -> columns.add(new Column(name, each.name(), List.of()))));
      byBlock.add(columns);
    }
    return TableColumns.of(byBlock, channels);
  }

  /** The rows of a recording's kept segments, with its maps embedded by {@code encoder}. */
  public float[][] rows(RecordingFeatures features, Supplier<Encoder> encoder) {
    return rowsWith(
        List.of(features),
        map -> extractor.maps().embed(features, map, encoder.get(), steps -> {}));
  }

  /** The rows of several recordings, where {@code embeddings} gives those of one map. */
  public float[][] rowsWith(
      List<RecordingFeatures> all, Function<MapContent, float[][]> embeddings) {
    List<float[][]> parts = new ArrayList<>();
    for (int b = 0; b < picks.size(); b++) {
      Inputs.Block block = block(b);
      maps(b).stream().map(embeddings).forEach(parts::add);
      plain(b).forEach(pick -> parts.add(values(all, pick.feature(), block)));
      files(b).forEach(file -> parts.add(values(all, file, block)));
      covariates(b).forEach(each -> parts.add(values(all, each)));
    }
    return Floats.join(parts);
  }

  private float[][] values(List<RecordingFeatures> all, String feature, Inputs.Block block) {
    Recipe recipe = extractor.recipe();
    UnaryOperator<double[][]> scale =
        rows -> block.scaled() ? recipe.maps().scale(feature, recipe.channels(), rows) : rows;
    return all.stream()
        .flatMap(
            each ->
                twin(block)
                    ? extractor.maps().shown(each, feature)
                    : each.kept(scale.apply(each.rows(feature))))
        .map(Floats::narrow)
        .toArray(float[][]::new);
  }

  private static float[][] values(List<RecordingFeatures> all, Regressor covariate) {
    return all.stream()
        .flatMap(each -> each.facts().stream())
        .map(covariate::values)
        .map(Floats::narrow)
        .toArray(float[][]::new);
  }

  /**
   * Whether a block holds what the maps show. Where there can be no map, it takes every channel.
   */
  private boolean twin(Inputs.Block block) {
    return block.kind() == Inputs.Block.Kind.SCALED && extractor.maps().drawable();
  }

  /** Each segment's sample histograms if channels are ranked; else none. */
  public double[][] histograms(CohortEntry entry) {
    return pipeline.learning().ranking() == null
        ? new double[0][]
        : extractor.table(entry, "histograms", ChannelRanking::histograms);
  }

  private List<String> files(int number) {
    return block(number).kind() == Inputs.Block.Kind.IMPORTED
        ? block(number).features()
        : List.of();
  }

  private List<Regressor> covariates(int number) {
    return regressors.stream()
        .filter(
            each ->
                block(number).kind() == Inputs.Block.Kind.COVARIATES
                    && block(number).features().contains(each.name()))
        .toList();
  }

  private Inputs.Block block(int number) {
    return pipeline.inputs().blocks().get(number);
  }
}
