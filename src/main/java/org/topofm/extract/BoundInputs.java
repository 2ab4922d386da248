package org.topofm.extract;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.topofm.core.BadInputException;
import org.topofm.core.Names;
import org.topofm.core.math.Floats;
import org.topofm.feature.Column;
import org.topofm.feature.FeatureSets;
import org.topofm.feature.FeatureSets.Pick;
import org.topofm.network.ResNet;
import org.topofm.pipeline.Pipeline;
import org.topofm.pipeline.Recipe;

/**
 * A pipeline bound to a cohort's channels.
 *
 * @param parts the features of each of the pipeline's blocks
 */
public record BoundInputs(Pipeline pipeline, Extractor extractor, List<List<Pick>> parts) {
  /** Binds a pipeline, and refuses channels or maps that the cohort cannot give. */
  public static BoundInputs of(
      Pipeline pipeline, List<String> available, String where, Workspace workspace) {
    List<String> channels = pipeline.channels().isEmpty() ? available : pipeline.channels();
    channels.forEach(
        channel ->
            Names.require(where + ", pipeline " + pipeline.name(), "channel", channel, available));
    if (pipeline.top() > channels.size()) {
      throw new BadInputException(
          where,
          pipeline.name()
              + " keeps the top "
              + pipeline.top()
              + " of only "
              + channels.size()
              + " channels",
          "lower channels.top");
    }
    FeatureSets sets = new FeatureSets(pipeline.features());
    List<List<Pick>> parts =
        pipeline.parts().stream()
            .map(part -> sets.resolve(pipeline.name(), part.features()))
            .toList();
    BoundInputs source =
        new BoundInputs(
            pipeline,
            new Extractor(
                workspace,
                new Recipe(channels, pipeline.signal(), pipeline.features(), pipeline.maps()),
                parts.stream().flatMap(List::stream).distinct().toList()),
            parts);
    if (pipeline.deep()) {
      source.extractor.checkMaps(where, source.mapped());
    }
    return source;
  }

  /** A stored model's blocks, which are only applied and never fitted. */
  public static BoundInputs of(
      String name, List<Pipeline.Part> parts, Recipe recipe, Workspace workspace) {
    return of(
        Pipeline.plain(name, parts, recipe.signal(), recipe.features(), recipe.maps()),
        recipe.channels(),
        name,
        workspace);
  }

  /** The features that are drawn as maps. */
  public List<String> mapped() {
    return IntStream.range(0, parts.size())
        .filter(this::deep)
        .boxed()
        .flatMap(p -> parts.get(p).stream())
        .map(Pick::feature)
        .distinct()
        .toList();
  }

  /** The columns of each block. */
  public List<List<Column>> columns() {
    return IntStream.range(0, parts.size())
        .mapToObj(
            p ->
                parts.get(p).stream()
                    .flatMap(
                        pick ->
                            !deep(p)
                                ? pick.columns(extractor.recipe().channels()).stream()
                                : IntStream.range(0, ResNet.WIDTH)
                                    .mapToObj(
                                        unit ->
                                            new Column(
                                                pick.feature() + ".pool5-" + unit,
                                                pick.feature() + " map",
                                                List.of())))
                    .toList())
        .toList();
  }

  /**
   * The rows of a recording's kept segments. {@code embeddings} gives those of one feature's maps.
   */
  public float[][] rows(RecordingFeatures extracted, Function<String, float[][]> embeddings) {
    return Floats.join(
        IntStream.range(0, parts.size())
            .boxed()
            .flatMap(
                p ->
                    parts.get(p).stream()
                        .map(Pick::feature)
                        .map(
                            feature ->
                                deep(p)
                                    ? embeddings.apply(feature)
                                    : Arrays.stream(extracted.kept())
                                        .mapToObj(s -> Floats.narrow(extracted.rows(feature)[s]))
                                        .toArray(float[][]::new)))
            .toList());
  }

  private boolean deep(int part) {
    return pipeline.parts().get(part).deep();
  }
}
