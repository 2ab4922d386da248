package org.topofm.table.extract;

import java.awt.image.BufferedImage;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.topofm.core.Progress;
import org.topofm.core.Text;
import org.topofm.core.cache.Store;
import org.topofm.core.io.Digest;
import org.topofm.core.math.Floats;
import org.topofm.core.math.Indices;
import org.topofm.feature.Column;
import org.topofm.map.topomap.MapContent;
import org.topofm.map.topomap.MapOptions;
import org.topofm.map.topomap.Picture;
import org.topofm.map.topomap.Renderer;
import org.topofm.model.pipeline.Recipe;
import org.topofm.network.Encoder;

/** Scales a recipe's features, draws them, and embeds the pictures through the cache. */
public final class MapMaker {
  private final Workspace workspace;
  private final MapOptions options;
  private final List<String> channels;
  private final List<String> placed;
  private final Renderer renderer;

  MapMaker(Workspace workspace, Recipe recipe) {
    this.workspace = workspace;
    this.options = recipe.maps();
    this.channels = recipe.channels();
    this.placed = options.placed(channels);
    this.renderer = options.renderer(channels);
  }

  /** Refuses features that cannot be drawn, and notes channels that the maps will not show. */
  public void check(String where, List<String> features) {
    options.check(where, channels, features);
    options.contents(features);
    List<String> off = channels.stream().filter(channel -> !placed.contains(channel)).toList();
    if (!off.isEmpty()) {
      workspace.note(
          "Channels left off the maps, as they have no position or the layout has no cell for them:"
              + " "
              + Text.some(off)
              + ".");
    }
  }

  /**
   * A map's values: for each segment, the placed channels of each of its features, scaled to 0..1.
   */
  public double[][] scaled(RecordingFeatures extracted, MapContent map) {
    return scaled(extracted::rows, map);
  }

  /** The same from one recording's table of each feature. A row is empty if any feature's is. */
  public double[][] scaled(Function<String, double[][]> tables, MapContent map) {
    List<double[][]> planes =
        map.features().stream().map(feature -> scaled(tables.apply(feature), feature)).toList();
    return IntStream.range(0, planes.get(0).length)
        .mapToObj(
            s ->
                planes.stream().anyMatch(plane -> plane[s].length == 0)
                    ? new double[0]
                    : planes.stream().flatMapToDouble(plane -> Arrays.stream(plane[s])).toArray())
        .toArray(double[][]::new);
  }

  private double[][] scaled(double[][] table, String feature) {
    int[] at = placed.stream().mapToInt(channels::indexOf).toArray();
    double[][] rows = table.clone();
    for (int s = 0; s < rows.length; s++) {
      double[] row = rows[s];
      rows[s] = row.length == 0 ? row : Arrays.stream(at).mapToDouble(c -> row[c]).toArray();
    }
    return options.scale(feature, placed, rows);
  }

  /** Whether enough channels have a place for there to be a map. */
  boolean drawable() {
    return placed.size() > 1;
  }

  /** What a feature's maps show, as columns. */
  List<Column> shownColumns(String feature) {
    return options.shown(channels).stream()
        .map(sharing -> new Column(feature + "." + String.join("+", sharing), feature, sharing))
        .toList();
  }

  /** Those columns' values in each kept segment. */
  Stream<double[]> shown(RecordingFeatures extracted, String feature) {
    List<int[]> cells =
        options.shown(channels).stream()
            .map(sharing -> sharing.stream().mapToInt(placed::indexOf).toArray())
            .toList();
    return extracted
        .kept(scaled(extracted.rows(feature), feature))
        .map(
            row ->
                cells.stream()
                    .mapToDouble(
                        cell ->
                            Arrays.stream(cell).mapToDouble(c -> row[c]).average().orElseThrow())
                    .toArray());
  }

  public double[][] grid(double[] scaled) {
    return renderer.grids(scaled);
  }

  public Picture picture(double[] scaled) {
    return renderer.draw(scaled, options.style().size());
  }

  public BufferedImage image(double[] scaled) {
    return picture(scaled).image(options.style().size());
  }

  /** The embedding of one map for each kept segment. {@code progress} counts maps. */
  public float[][] embed(
      RecordingFeatures extracted, MapContent map, Encoder encoder, Progress progress) {
    double[][] rows =
        embed(
            scaled(extracted, map),
            map.name(),
            encoder,
            workspace.store(),
            workspace.embedding(encoder, progress));
    return extracted.kept(rows).map(Floats::narrow).toArray(float[][]::new);
  }

  /**
   * The same for a whole cohort, cached as one table, since fitted norms tie each map to all of it.
   */
  public float[][] embed(List<RecordingFeatures> cohort, MapContent map, Encoder encoder) {
    double[][] scaled =
        cohort.stream()
            .filter(each -> each.kept().length > 0)
            .flatMap(each -> each.kept(scaled(each, map)))
            .toArray(double[][]::new);
    double[][] rows =
        embed(
            scaled,
            map.name(),
            encoder,
            workspace.store().spare(),
            workspace.embedding(encoder, steps -> {}));
    return Stream.of(rows).map(Floats::narrow).toArray(float[][]::new);
  }

  /**
   * The embeddings of maps that are no segment's. They are cached if the encoder's key identifies
   * it.
   */
  public float[][] embedChanged(double[][] scaled, Encoder encoder, boolean cached) {
    double[][] rows =
        embed(
            scaled,
            "changed",
            encoder,
            cached ? workspace.store().spare() : Store.NONE,
            workspace::countChangedMaps);
    return Stream.of(rows).map(Floats::narrow).toArray(float[][]::new);
  }

  /** How many of a recording's maps are not in the cache. */
  long missing(RecordingFeatures extracted, MapContent map, Encoder encoder) {
    double[][] scaled = scaled(extracted, map);
    return workspace.store().has(key(scaled, map.name(), encoder)) ? 0 : drawn(scaled).length;
  }

  private static int[] drawn(double[][] scaled) {
    return Indices.where(scaled.length, s -> scaled[s].length > 0);
  }

  /**
   * The key is what the network will see, so it covers the recording and every setting before it.
   */
  private Store.Key key(double[][] scaled, String name, Encoder encoder) {
    Digest digest =
        new Digest().add(encoder.key()).add(renderer.key()).add(Arrays.toString(drawn(scaled)));
    Arrays.stream(scaled).forEach(digest::add);
    return new Store.Key("embeddings", name, digest.hex());
  }

  /** The embedding of each row of scaled values. An empty row stays empty. */
  private double[][] embed(
      double[][] scaled, String name, Encoder encoder, Store store, Progress progress) {
    int[] drawn = drawn(scaled);
    Store.Key key = key(scaled, name, encoder);
    Optional<double[][]> stored = store.get(key);
    progress.skip(scaled.length - (stored.isPresent() ? 0 : drawn.length));
    if (stored.isPresent()) {
      return stored.get();
    }
    IntFunction<Picture> maps = i -> renderer.draw(scaled[drawn[i]], encoder.side());
    float[][] made = encoder.embed(drawn.length, maps, workspace.workers(), progress);
    double[][] table = new double[scaled.length][0];
    for (int i = 0; i < drawn.length; i++) {
      table[drawn[i]] = Floats.widen(made[i]);
    }
    store.put(key, table);

    return table;
  }
}
