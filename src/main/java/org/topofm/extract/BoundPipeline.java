package org.topofm.extract;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.topofm.cohort.CohortEntry;
import org.topofm.core.BadInputException;
import org.topofm.core.Names;
import org.topofm.core.Text;
import org.topofm.core.math.Floats;
import org.topofm.feature.Column;
import org.topofm.feature.FeatureSets;
import org.topofm.feature.FeatureSets.Pick;
import org.topofm.learn.ChannelRanking;
import org.topofm.learn.TableColumns;
import org.topofm.network.Encoder;
import org.topofm.pipeline.Inputs;
import org.topofm.pipeline.Pipeline;
import org.topofm.pipeline.Recipe;

/**
 * A pipeline bound to a cohort's channels.
 *
 * @param picks the features of each of the pipeline's blocks
 */
public record BoundPipeline(Pipeline pipeline, Extractor extractor, List<List<Pick>> picks) {
  /** Binds a pipeline, and refuses channels or maps that the cohort cannot give. */
  public static BoundPipeline of(
      Pipeline pipeline, List<String> available, String where, Workspace workspace) {
    Recipe given = pipeline.inputs().recipe();
    List<String> channels = given.channels().isEmpty() ? available : given.channels();
    for (String channel : channels) {
      Names.require(where + ", pipeline " + pipeline.name(), "channel", channel, available);
    }
    ChannelRanking ranking = pipeline.learning().ranking();
    if (ranking != null && ranking.top() > channels.size()) {
      throw new BadInputException(
          where,
          Text.format(
              "%s keeps the top %d of only %d channels",
              pipeline.name(), ranking.top(), channels.size()),
          "lower channels.top");
    }
    FeatureSets sets = new FeatureSets(given.features());
    List<List<Pick>> picks = new ArrayList<>();
    for (Inputs.Block block : pipeline.inputs().blocks()) {
      picks.add(sets.resolve(pipeline.name(), block.features()));
    }
    Recipe recipe = new Recipe(channels, given.signal(), given.features(), given.maps());
    List<Pick> all = picks.stream().flatMap(List::stream).distinct().toList();
    BoundPipeline bound = new BoundPipeline(pipeline, new Extractor(workspace, recipe, all), picks);
    if (pipeline.deep()) {
      bound.extractor.checkMaps(where, bound.mapped());
    }
    return bound;
  }

  /** The features that are drawn as maps. */
  public List<String> mapped() {
    return IntStream.range(0, picks.size())
        .filter(this::deep)
        .boxed()
        .flatMap(b -> picks.get(b).stream())
        .map(Pick::feature)
        .distinct()
        .toList();
  }

  public TableColumns columns(Encoders encoders) {
    List<String> channels = extractor.recipe().channels();
    List<List<Column>> byBlock = new ArrayList<>();
    for (int b = 0; b < picks.size(); b++) {
      List<Column> columns = new ArrayList<>();
      for (Pick pick : picks.get(b)) {
        if (deep(b)) {
          for (String name : encoders.of(pipeline).columns(pick.feature())) {
            columns.add(new Column(name, pick.feature() + " map", List.of()));
          }
        } else {
          columns.addAll(pick.columns(channels));
        }
      }
      byBlock.add(columns);
    }
    return TableColumns.of(byBlock, channels);
  }

  /** The rows of a recording's kept segments, with its maps embedded by {@code encoder}. */
  public float[][] rows(RecordingFeatures features, Supplier<Encoder> encoder) {
    return rowsWith(features, map -> extractor.embed(features, map, encoder.get(), steps -> {}));
  }

  /** As {@link #rows}, where {@code embeddings} gives those of one feature's maps. */
  public float[][] rowsWith(RecordingFeatures features, Function<String, float[][]> embeddings) {
    List<float[][]> parts = new ArrayList<>();
    for (int b = 0; b < picks.size(); b++) {
      for (Pick pick : picks.get(b)) {
        double[][] values = features.rows(pick.feature());
        Stream<float[]> kept =
            Arrays.stream(features.kept()).mapToObj(s -> Floats.narrow(values[s]));
        parts.add(deep(b) ? embeddings.apply(pick.feature()) : kept.toArray(float[][]::new));
      }
    }
    return Floats.join(parts);
  }

  /** Each segment's sample histograms if channels are ranked; else none. */
  public double[][] histograms(CohortEntry entry) {
    return pipeline.learning().ranking() == null
        ? new double[0][]
        : extractor.table(entry, "histograms", ChannelRanking::histograms);
  }

  private boolean deep(int block) {
    return pipeline.inputs().blocks().get(block).deep();
  }
}
