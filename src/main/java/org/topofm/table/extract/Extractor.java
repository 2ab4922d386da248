package org.topofm.table.extract;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.topofm.core.BadInputException;
import org.topofm.core.Groups;
import org.topofm.core.Progress;
import org.topofm.core.cache.Store;
import org.topofm.core.math.Floats;
import org.topofm.feature.FeatureSet;
import org.topofm.feature.FeatureSets;
import org.topofm.feature.FeatureSets.Pick;
import org.topofm.feature.signal.Alignment;
import org.topofm.feature.signal.Cleaning;
import org.topofm.feature.signal.Outliers;
import org.topofm.feature.signal.Repair;
import org.topofm.feature.signal.Segment;
import org.topofm.feature.signal.Segmenter;
import org.topofm.feature.signal.Stretch;
import org.topofm.input.cohort.CohortEntry;
import org.topofm.input.recording.Recording;
import org.topofm.map.topomap.MapContent;
import org.topofm.map.topomap.Norms;
import org.topofm.model.pipeline.Recipe;
import org.topofm.network.Encoder;

/** Computes some features of a recording, or finds them in the cache. */
public final class Extractor {
  /** What one recording's blocks may take of the heap while they are filtered. */
  private static final int BYTES_PER_VALUE = 40;

  /** A sample is filtered by itself if it holds less than one in this many segments. */
  private static final int SPARSE = 4;

  private final Workspace workspace;
  private final Recipe recipe;
  private final List<Pick> picks;
  private final MapMaker maps;

  /** How many segments of a recording it takes; 0 for all. */
  private final int most;

  public Extractor(Workspace workspace, Recipe recipe, List<Pick> picks) {
    this(workspace, recipe, picks, 0);
  }

  private Extractor(Workspace workspace, Recipe recipe, List<Pick> picks, int most) {
    this.most = most;
    this.workspace = workspace;
    this.recipe = recipe;
    this.picks = picks;
    this.maps = new MapMaker(workspace, recipe);
  }

  /**
   * An extractor for the named sets and features. If they are to be {@code drawn}, it checks that
   * they can be.
   */
  public static Extractor of(
      Workspace workspace, Recipe recipe, List<String> names, boolean drawn, String where) {

    FeatureSets sets = new FeatureSets(recipe.features());
    List<Pick> picks = drawn ? sets.resolveForMaps("--set", names) : sets.resolve("--set", names);
    Extractor extractor = new Extractor(workspace, recipe, picks);
    if (drawn) {
      extractor.maps.check(where, extractor.features());
    }
    return extractor;
  }

  public Recipe recipe() {
    return recipe;
  }

  public List<Pick> picks() {
    return picks;
  }

  public List<String> features() {
    return picks.stream().map(Pick::feature).toList();
  }

  /** The same extractor, z-scaling by these norms. */
  public Extractor with(Norms norms) {
    return new Extractor(workspace, recipe.with(recipe.maps().with(norms)), picks);
  }

  public MapMaker maps() {
    return maps;
  }

  /** Refuses a recording that these settings do not suit, from its header alone. */
  public void check(CohortEntry entry) {
    List<String> missing =
        recipe.channels().stream()
            .filter(channel -> !entry.header().used().contains(channel))
            .toList();
    Optional<String> obstacle =
        missing.isEmpty()
            ? Optional.empty()
            : Repair.of(entry.header(), recipe.channels(), new double[0]).obstacle();
    boolean repair = recipe.signal().cleaning().repair();
    if (!missing.isEmpty() && (!repair || obstacle.isPresent())) {
      throw new BadInputException(
          entry.source(),
          "it lacks the electrodes "
              + String.join(", ", missing)
              + obstacle
                  .filter(why -> repair)
                  .map(why -> ", and they cannot be rebuilt, as " + why)
                  .orElse(""),
          "give a recording that has them, or name its channels with --channels or --names"
              + (obstacle.isEmpty() ? ", or rebuild them with --repair" : ""));
    }
    Segmenter segmenter = recipe.segmenter(entry);
    segmenter.check(entry.source());
    double rate = recipe.signal().rate(entry.header().rate());
    sets(picks).forEach(set -> set.check(entry.source(), rate, segmenter.segmentLength()));
  }

  public long segments(List<CohortEntry> entries) {
    return entries.stream().mapToLong(entry -> recipe.segmenter(entry).segments().size()).sum();
  }

  /**
   * An upper estimate of the heap that the largest of these recordings needs while it is worked on.
   */
  private long bytesPerRecording(List<CohortEntry> entries) {
    long values =
        entries.stream()
            .mapToLong(entry -> (long) entry.header().samples() * recipe.channels().size())
            .max()
            .orElse(0);
    return BYTES_PER_VALUE * (recipe.signal().segment() > 0 ? Math.min(values, 1 << 22) : values);
  }

  /** Works on recordings side by side, as many at once as fit in memory. */
  public <T> List<T> map(List<CohortEntry> entries, Function<CohortEntry, T> work) {
    return workspace
        .workers()
        .map(entries.size(), bytesPerRecording(entries), e -> work.apply(entries.get(e)));
  }

  /** As {@link #map}, for work whose result is not kept. */
  public void forEach(List<CohortEntry> entries, Consumer<CohortEntry> work) {
    workspace
        .workers()
        .forEach(entries.size(), bytesPerRecording(entries), e -> work.accept(entries.get(e)));
  }

  /** The recording's features. {@code progress} counts segments. */
  public RecordingFeatures extract(CohortEntry entry, Progress progress) {
    Map<Store.Key, Function<Stretch, double[][]>> wanted = new LinkedHashMap<>();
    wanted.put(
        key(entry, "quality", "quality", ""),
        block ->
            IntStream.range(0, block.starts().length)
                .mapToObj(s -> new double[] {block.quality()[s].code(), block.culprits()[s]})
                .toArray(double[][]::new));
    List<Pick> narrowed = narrowed(entry);
    List<FeatureSet> sets = sets(narrowed);
    sets.forEach(
        set -> wanted.put(key(entry, set), block -> set.compute(block, workspace.workers())));
    boolean reject = recipe.signal().cleaning().rejectOutliers();
    if (reject) {
      wanted.put(key(entry, "ranges", "ranges", ""), Outliers::ranges);
    }
    CohortEntry open = recipe.signal().cleaning().repair() ? entry.keptOpen() : entry;
    Optional<Repair> repair = repair(open);
    List<double[][]> tables = tables(open, wanted, () -> repair, progress);
    Map<String, double[][]> byFeature = new LinkedHashMap<>();
    for (Pick pick : narrowed) {
      int[] span = pick.span(recipe.channels());
      byFeature.put(
          pick.feature(),
          Arrays.stream(tables.get(1 + sets.indexOf(pick.set())))
              .map(row -> defined(row, span))
              .toArray(double[][]::new));
    }
    double[][] quality = tables.get(0);
    int[] outliers =
        Outliers.culprits(reject ? tables.get(tables.size() - 1) : new double[quality.length][0]);
    return new Sieve(entry, recipe.channels(), segmenter(entry).segments(), workspace)
        .sift(byFeature, quality, outliers, repair.orElse(null));
  }

  /**
   * The features of at most this many segments, evenly spread. A sparse sample that is not cached
   * is all that is filtered.
   */
  public RecordingFeatures sample(CohortEntry entry, int count) {
    List<Segment> all = segmenter(entry).segments();
    return all.size() <= SPARSE * count
            || sets(picks).stream().allMatch(set -> workspace.store().has(key(entry, set)))
        ? extract(entry, steps -> {}).thinned(count)
        : new Extractor(workspace, recipe, picks, count).extract(entry, steps -> {}).among(all);
  }

  /**
   * A table with a row a segment that is no feature set, computed from the same blocks and cached
   * the same way.
   */
  public double[][] table(CohortEntry entry, String kind, Function<Stretch, double[][]> compute) {
    return tables(
            entry,
            Map.of(recipe.key(entry, kind, kind, ""), compute),
            () -> repair(entry),
            steps -> {})
        .get(0);
  }

  /** The maps that show all its features. */
  public List<MapContent> contents() {
    return recipe.maps().contents(features());
  }

  /** The embeddings of some maps, side by side. */
  public float[][] embed(
      RecordingFeatures extracted, List<MapContent> some, Encoder encoder, Progress progress) {
    return Floats.join(
        workspace
            .workers()
            .map(some.size(), m -> maps.embed(extracted, some.get(m), encoder, progress)));
  }

  private static List<FeatureSet> sets(List<Pick> picks) {
    return picks.stream().map(Pick::set).distinct().toList();
  }

  private Segmenter segmenter(CohortEntry entry) {
    return most == 0 ? recipe.segmenter(entry) : recipe.segmenter(entry).sample(most);
  }

  private Store.Key key(CohortEntry entry, String kind, String name, String settings) {
    return recipe.key(entry, kind, name, most == 0 ? settings : settings + " sample " + most);
  }

  private Store.Key key(CohortEntry entry, FeatureSet set) {
    return key(entry, "features", set.name(), set.key());
  }

  /** Each pick from its part of its set, unless every part is needed or the cache has the whole. */
  private List<Pick> narrowed(CohortEntry entry) {
    Map<String, FeatureSet> partOf = new HashMap<>();
    Groups.inOrder(picks, Pick::set)
        .forEach(
            (set, own) -> {
              List<FeatureSet> parts = set.parts();
              List<FeatureSet> needed =
                  parts.stream()
                      .filter(
                          part ->
                              own.stream().map(Pick::feature).anyMatch(part.features()::contains))
                      .toList();
              if (needed.size() < parts.size() && !workspace.store().has(key(entry, set))) {
                needed.forEach(
                    part -> part.features().forEach(feature -> partOf.put(feature, part)));
              }
            });
    return picks.stream()
        .map(pick -> new Pick(partOf.getOrDefault(pick.feature(), pick.set()), pick.feature()))
        .toList();
  }

  /** Finds what it can in the cache, and computes the rest in one pass over the recording. */
  private List<double[][]> tables(
      CohortEntry entry,
      Map<Store.Key, Function<Stretch, double[][]>> wanted,
      Supplier<Optional<Repair>> planned,
      Progress progress) {
    Map<Store.Key, double[][]> found = new HashMap<>();
    wanted
        .keySet()
        .forEach(key -> workspace.store().get(key).ifPresent(table -> found.put(key, table)));
    List<Store.Key> missing =
        wanted.keySet().stream().filter(key -> !found.containsKey(key)).toList();
    Segmenter segmenter = segmenter(entry);
    if (missing.isEmpty()) {
      progress.skip(segmenter.segments().size());
    } else {
      Optional<Repair> repair = planned.get().filter(plan -> plan.obstacle().isEmpty());
      Recording recording = repair.map(plan -> plan.apply(entry.open())).orElseGet(entry::open);
      int[] channels = recording.header().indicesWithStandIns(recipe.channels());
      Optional<Alignment> alignment = alignment(entry);
      IntFunction<List<double[][]>> compute =
          index -> {
            Stretch filtered = segmenter.block(recording, channels, index);
            Stretch block = alignment.map(each -> each.apply(filtered)).orElse(filtered);
            List<double[][]> parts =
                missing.stream().map(wanted::get).map(table -> table.apply(block)).toList();
            progress.advance(block.starts().length);
            return parts;
          };
      List<List<double[][]>> blocks =
          workspace.workers().map(segmenter.blocks(), bytesPerRecording(List.of(entry)), compute);
      for (Store.Key key : missing) {
        double[][] table =
            blocks.stream()
                .flatMap(parts -> Arrays.stream(parts.get(missing.indexOf(key))))
                .toArray(double[][]::new);
        workspace.store().put(key, table);
        found.put(key, table);
      }
      workspace.count(
          "features", missing.stream().filter(key -> key.kind().equals("features")).count());
    }
    return wanted.keySet().stream().map(found::get).toList();
  }

  /** What whitens a recording's subject, if the recipe aligns. */
  private Optional<Alignment> alignment(CohortEntry entry) {
    if (!recipe.signal().trials().aligned()) {
      return Optional.empty();
    }
    Extractor plain = new Extractor(workspace, recipe.unaligned(), List.of());
    Stream<double[]> moments =
        entry.runs().stream()
            .sorted(Comparator.comparing(CohortEntry::digest))
            .flatMap(run -> Arrays.stream(plain.table(run, "moments", Alignment::moments)));
    return Alignment.of(moments.toList(), recipe.channels().size());
  }

  /**
   * A feature's part of a row, or nothing if any value is undefined or beyond what a float holds.
   */
  private static double[] defined(double[] row, int[] span) {
    double[] part = row.length == 0 ? row : Arrays.copyOfRange(row, span[0], span[0] + span[1]);
    for (double value : part) {
      if (!Float.isFinite((float) value)) {
        return new double[0];
      }
    }
    return part;
  }

  /** What is to be rebuilt in a recording, if the recipe repairs. */
  private Optional<Repair> repair(CohortEntry entry) {
    Cleaning cleaning = recipe.signal().cleaning();
    if (!cleaning.repair()) {
      return Optional.empty();
    }
    double[][] found =
        workspace
            .store()
            .computeIfAbsent(
                recipe.key(entry, "faults", "faults", ""),
                () -> Repair.search(cleaning.crop().apply(entry.open())));
    return Optional.of(
        Repair.of(entry.header(), recipe.channels(), found[0]).sparing(cleaning.reference()));
  }
}
