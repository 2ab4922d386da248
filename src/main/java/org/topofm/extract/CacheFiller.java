package org.topofm.extract;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.topofm.cohort.CohortEntry;
import org.topofm.config.Config;
import org.topofm.core.Progress;
import org.topofm.feature.FeatureSet;
import org.topofm.feature.FeatureSets;
import org.topofm.learn.ChannelEntropy;
import org.topofm.network.Encoder;
import org.topofm.pipeline.Pipeline;
import org.topofm.pipeline.Recipe;
import org.topofm.study.control.Controls;

/**
 * Fills the cache with everything that some pipelines need, one stage after the other, each table
 * once.
 */
public record CacheFiller(
    List<BoundInputs> sources, List<CohortEntry> entries, Workspace workspace) {
  /** Every pipeline that a study of this config may compute, those of its controls included. */
  public static List<Pipeline> pipelines(
      Config config, List<CohortEntry> entries, Encoders networks) {
    return Stream.concat(
            config.pipelines().stream(),
            Stream.of(
                    Controls.mainsRemoved(config, 50, entries),
                    Controls.mainsRemoved(config, 60, entries),
                    Controls.untrained(config, networks))
                .flatMap(Optional::stream))
        .toList();
  }

  /** Computes the features. */
  public void features() {
    List<Extractor> extractors =
        merged(
                source -> true,
                source -> source.extractor().picks(),
                source -> source.extractor().recipe())
            .values()
            .stream()
            .toList();
    try (Progress progress =
        workspace.start(
            "features",
            extractors.stream().mapToLong(extractor -> extractor.segments(entries)).sum(),
            "segments")) {
      for (Extractor extractor : extractors) {
        workspace
            .workers()
            .forEach(
                entries.size(),
                extractor.bytesPerRecording(entries),
                e -> extractor.extract(entries.get(e), progress));
      }
    }
    for (BoundInputs source : sources) {
      if (!source.pipeline().ranking().isEmpty()) {
        workspace
            .workers()
            .forEach(
                entries.size(),
                source.extractor().bytesPerRecording(entries),
                e -> histograms(source, entries.get(e)));
      }
    }
  }

  /** Streams the maps through the network. */
  public void embeddings(Encoders networks) {
    Map<Map.Entry<Recipe, Encoder>, Extractor> jobs =
        merged(
            source -> source.pipeline().deep() && source.pipeline().finetune() == null,
            source ->
                source.extractor().picks().stream()
                    .filter(pick -> source.mapped().contains(pick.feature()))
                    .toList(),
            source -> Map.entry(source.extractor().recipe(), networks.of(source.pipeline())));
    try (Progress progress =
        workspace.start(
            "embedding",
            jobs.values().stream()
                .mapToLong(extractor -> extractor.segments(entries) * extractor.picks().size())
                .sum(),
            "maps")) {
      jobs.forEach(
          (job, extractor) ->
              workspace
                  .workers()
                  .forEach(
                      entries.size(),
                      e -> {
                        RecordingFeatures extracted =
                            extractor.extract(entries.get(e), steps -> {});
                        workspace
                            .workers()
                            .forEach(
                                extractor.picks().size(),
                                f ->
                                    extractor.embed(
                                        extracted,
                                        extractor.features().get(f),
                                        job.getValue(),
                                        progress));
                      }));
    }
  }

  public static double[][] histograms(BoundInputs source, CohortEntry entry) {
    return source.extractor().table(entry, "histograms", ChannelEntropy::histograms);
  }

  /** One extractor for each key, with the features of all the sources that share it. */
  private <K> Map<K, Extractor> merged(
      Predicate<BoundInputs> wanted,
      Function<BoundInputs, List<FeatureSets.Pick>> picks,
      Function<BoundInputs, K> key) {
    Map<K, Extractor> extractors = new LinkedHashMap<>();
    sources.stream()
        .filter(wanted)
        .collect(Collectors.groupingBy(key, LinkedHashMap::new, Collectors.toList()))
        .forEach(
            (shared, group) -> {
              Map<String, FeatureSet> sets = new HashMap<>();
              extractors.put(
                  shared,
                  new Extractor(
                      workspace,
                      group.get(0).extractor().recipe(),
                      group.stream()
                          .flatMap(source -> picks.apply(source).stream())
                          .map(
                              pick ->
                                  new FeatureSets.Pick(
                                      sets.computeIfAbsent(pick.set().key(), name -> pick.set()),
                                      pick.feature()))
                          .distinct()
                          .toList()));
            });
    return extractors;
  }
}
