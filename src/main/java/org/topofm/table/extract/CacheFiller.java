package org.topofm.table.extract;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.topofm.core.Groups;
import org.topofm.core.Progress;
import org.topofm.core.Text;
import org.topofm.core.Workers;
import org.topofm.feature.FeatureSet;
import org.topofm.feature.FeatureSets.Pick;
import org.topofm.input.cohort.CohortEntry;
import org.topofm.map.topomap.MapContent;
import org.topofm.map.topomap.Picture;
import org.topofm.model.pipeline.Network;
import org.topofm.model.pipeline.Recipe;
import org.topofm.network.Encoder;

/** Fills the cache with all that some pipelines need, a stage at a time and each table once. */
public record CacheFiller(
    List<BoundPipeline> pipelines, List<CohortEntry> entries, Workspace workspace) {
  private static final int FEWEST_TO_FORETELL = 100;

  /** The most pictures that one thread is timed on. */
  private static final int MOST_TIMED = 32;

  private record Job(Recipe recipe, Encoder encoder) {}

  private record Batch(Extractor extractor, List<MapContent> maps) {}

  /** Computes the features. */
  public void features() {
    List<Extractor> extractors =
        Groups.inOrder(pipelines, bound -> bound.extractor().recipe().with(Network.DEFAULT))
            .values()
            .stream()
            .map(group -> merged(group, false))
            .toList();
    long total = extractors.stream().mapToLong(extractor -> extractor.segments(entries)).sum();
    try (Progress progress = workspace.start("features", total, "segments")) {
      extractors.forEach(
          extractor -> extractor.forEach(entries, entry -> extractor.extract(entry, progress)));
    }
    pipelines.forEach(bound -> bound.extractor().forEach(entries, bound::histograms));
  }

  /** Streams the maps through the networks. Fitted norms or weights embed in each fold instead. */
  public void embeddings(Encoders encoders) {
    List<BoundPipeline> frozen =
        pipelines.stream()
            .filter(bound -> bound.pipeline().deep())
            .filter(bound -> !bound.pipeline().finetunes() && !bound.pipeline().fitsNorms())
            .toList();
    Map<Job, Batch> jobs = new LinkedHashMap<>();
    Groups.inOrder(frozen, each -> new Job(each.extractor().recipe(), encoders.of(each.pipeline())))
        .forEach(
            (job, group) ->
                jobs.put(
                    job,
                    new Batch(
                        merged(group, true),
                        group.stream()
                            .flatMap(bound -> bound.mapped().stream())
                            .distinct()
                            .toList())));
    long total =
        jobs.values().stream()
            .mapToLong(job -> job.extractor.segments(entries) * job.maps.size())
            .sum();
    foretell(jobs);
    try (Progress progress = workspace.start("embedding", total, "maps")) {
      jobs.forEach((job, batch) -> embed(batch, job.encoder(), progress));
    }
  }

  /** Says how long the embedding will take, unless there is next to none. */
  private void foretell(Map<Job, Batch> jobs) {
    long maps = 0;
    double seconds = 0;
    for (Map.Entry<Job, Batch> job : jobs.entrySet()) {
      Encoder encoder = job.getKey().encoder();
      long missing = missing(job.getValue(), encoder);
      maps += missing;
      seconds += missing < FEWEST_TO_FORETELL ? 0 : missing * secondsEach(encoder, missing);
    }
    if (seconds > 0) {
      workspace.note(
          Text.format(
              "Next, %d maps are embedded. That is estimated to take %s.",
              maps, Text.duration(seconds)));
    }
  }

  private long missing(Batch batch, Encoder encoder) {
    Extractor extractor = batch.extractor;
    Function<CohortEntry, Long> ofRecording =
        entry -> {
          RecordingFeatures extracted = extractor.extract(entry, steps -> {});
          return batch.maps.stream()
              .mapToLong(map -> extractor.maps().missing(extracted, map, encoder))
              .sum();
        };
    return extractor.map(entries, ofRecording).stream().mapToLong(Long::longValue).sum();
  }

  /**
   * Times a few test pictures. It takes the fastest of three rounds, as the first ones start the
   * engine.
   */
  private double secondsEach(Encoder encoder, long wanted) {
    Workers workers = workspace.workers();
    int each = (int) Math.max(1, Math.min(MOST_TIMED, wanted / 50 / workers.threads()));
    Picture ramp = (y, rgb) -> Arrays.setAll(rgb, x -> x + y);
    double least = Double.POSITIVE_INFINITY;
    for (int round = 0; round < 3; round++) {
      long began = System.nanoTime();
      workers.forEach(
          workers.threads(), thread -> encoder.embed(each, i -> ramp, new Workers(1), steps -> {}));
      least = Math.min(least, (System.nanoTime() - began) / 1e9);
    }
    return least / each / workers.threads();
  }

  private void embed(Batch batch, Encoder encoder, Progress progress) {
    Extractor extractor = batch.extractor;
    extractor.forEach(
        entries,
        entry ->
            extractor.embed(extractor.extract(entry, steps -> {}), batch.maps, encoder, progress));
  }

  /** One extractor for pipelines that share a recipe, in which equal sets are computed once. */
  private Extractor merged(List<BoundPipeline> group, boolean mapsOnly) {
    Map<String, FeatureSet> sets = new HashMap<>();
    Set<Pick> picks = new LinkedHashSet<>();
    for (BoundPipeline bound : group) {
      for (Pick pick : bound.extractor().picks()) {
        if (!mapsOnly
            || bound.mapped().stream().anyMatch(map -> map.features().contains(pick.feature()))) {
          picks.add(
              new Pick(sets.computeIfAbsent(pick.set().key(), key -> pick.set()), pick.feature()));
        }
      }
    }
    return new Extractor(workspace, group.get(0).extractor().recipe(), List.copyOf(picks));
  }
}
