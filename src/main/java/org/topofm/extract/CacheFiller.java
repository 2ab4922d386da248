package org.topofm.extract;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.topofm.cohort.CohortEntry;
import org.topofm.core.Groups;
import org.topofm.core.Progress;
import org.topofm.feature.FeatureSet;
import org.topofm.feature.FeatureSets.Pick;
import org.topofm.network.Encoder;
import org.topofm.pipeline.Recipe;
import org.topofm.topomap.MapContent;

/** Fills the cache with all that some pipelines need, a stage at a time and each table once. */
public record CacheFiller(
    List<BoundPipeline> pipelines, List<CohortEntry> entries, Workspace workspace) {
  private record Job(Recipe recipe, Encoder encoder) {}

  private record Batch(Extractor extractor, List<MapContent> maps) {}

  /** Computes the features. */
  public void features() {
    List<Extractor> extractors =
        Groups.inOrder(pipelines, bound -> bound.extractor().recipe()).values().stream()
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
    try (Progress progress = workspace.start("embedding", total, "maps")) {
      jobs.forEach((job, batch) -> embed(batch, job.encoder(), progress));
    }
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
