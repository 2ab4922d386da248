package org.topofm.table.extract;

import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiFunction;
import org.topofm.core.math.Indices;
import org.topofm.feature.FeatureSets;
import org.topofm.feature.Gap;
import org.topofm.model.pipeline.Recipe;
import smile.math.MathEx;

/** Replaces the values that rebuilt channels gave, so that no model can see which those were. */
public record Imputer(Extractor extractor) {
  /** The recording, with the donor's segments in turn as its stand-ins. */
  public RecordingFeatures filled(RecordingFeatures recording, RecordingFeatures donor) {
    return filled(
        recording,
        donor.rebuilt(),
        (feature, segment) ->
            Optional.of(donor.rows(feature)[donor.kept()[segment % donor.kept().length]]));
  }

  /** The recording, with each feature's {@link #means} as the stand-in, where there is one. */
  public RecordingFeatures filled(RecordingFeatures recording, Map<String, double[]> means) {
    return filled(
        recording, List.of(), (feature, segment) -> Optional.ofNullable(means.get(feature)));
  }

  /** Each feature's mean row over some recordings' kept segments. */
  public Map<String, double[]> means(List<RecordingFeatures> all) {
    Map<String, double[]> means = new TreeMap<>();
    for (String feature : extractor.features()) {
      means.put(
          feature,
          MathEx.colMeans(
              all.stream()
                  .flatMap(each -> each.kept(each.rows(feature)))
                  .toArray(double[][]::new)));
    }
    return means;
  }

  private RecordingFeatures filled(
      RecordingFeatures recording,
      List<String> donorRebuilt,
      BiFunction<String, Integer, Optional<double[]>> donor) {
    if (recording.rebuilt().isEmpty()) {
      return recording;
    }
    Recipe recipe = extractor.recipe();
    Map<String, double[][]> byFeature = new LinkedHashMap<>(recording.byFeature());
    for (FeatureSets.Pick pick : extractor.picks()) {
      double[][] rows = recording.rows(pick.feature()).clone();
      for (int s : Indices.where(rows.length, segment -> rows[segment].length > 0)) {
        donor
            .apply(pick.feature(), s)
            .map(
                given ->
                    new Gap(
                        rows[s],
                        positions(recording.rebuilt()),
                        given,
                        positions(donorRebuilt),
                        recipe.channels().size(),
                        recipe.signal().averageReference()))
            .ifPresent(gap -> rows[s] = pick.set().filled(gap));
      }
      byFeature.put(pick.feature(), rows);
    }
    return new RecordingFeatures(
        recording.entry(),
        byFeature,
        recording.segments(),
        recording.kept(),
        recording.leftOut(),
        recording.blamed(),
        recording.rebuilt());
  }

  private BitSet positions(List<String> channels) {
    BitSet positions = new BitSet();
    channels.stream().mapToInt(extractor.recipe().channels()::indexOf).forEach(positions::set);
    return positions;
  }
}
