package org.topofm.model.pipeline;

import java.util.List;
import java.util.TreeMap;
import org.topofm.core.Names;
import org.topofm.core.cache.Store;
import org.topofm.core.io.Digest;
import org.topofm.feature.FeatureOptions;
import org.topofm.feature.FeatureSets;
import org.topofm.feature.signal.Segmenter;
import org.topofm.feature.signal.SignalOptions;
import org.topofm.input.cohort.CohortEntry;
import org.topofm.map.topomap.MapOptions;
import org.topofm.map.topomap.Norms;

/**
 * Everything from a signal to an embedding. Configs, flags, exports, norms, tuned weights and
 * bundles all hold this record, so its components' names are stored.
 *
 * @param channels none means all of the cohort's
 */
public record Recipe(
    List<String> channels,
    SignalOptions signal,
    FeatureOptions features,
    MapOptions maps,
    Network network) {
  public static final Recipe DEFAULT =
      new Recipe(
          List.of(),
          SignalOptions.DEFAULT,
          FeatureOptions.DEFAULT,
          MapOptions.DEFAULT,
          Network.DEFAULT);

  public Segmenter segmenter(CohortEntry entry) {
    return new Segmenter(entry.header(), channels.size(), signal);
  }

  public Recipe with(SignalOptions other) {
    return new Recipe(channels, other, features, maps, network);
  }

  public Recipe with(FeatureOptions other) {
    return new Recipe(channels, signal, other, maps, network);
  }

  public Recipe with(MapOptions other) {
    return new Recipe(channels, signal, features, other, network);
  }

  public Recipe with(Network other) {
    return new Recipe(channels, signal, features, maps, other);
  }

  public Recipe on(List<String> others) {
    return new Recipe(others, signal, features, maps, network);
  }

  /** The recipe on its own channels, which have to be among those available, or else on all. */
  public Recipe within(List<String> available, Object where) {
    channels.stream()
        .filter(channel -> !channel.equals(signal.cleaning().reference()))
        .forEach(channel -> Names.require(where, "channel", channel, available));
    return channels.isEmpty() ? on(available) : this;
  }

  /** The single features that some names of sets or features stand for. */
  public List<String> features(List<String> names) {
    return new FeatureSets(features)
        .resolve("--set", names).stream().map(FeatureSets.Pick::feature).toList();
  }

  /** The same without its norms, unless they have all of these sets' features. */
  public Recipe normedOnlyFor(List<String> names) {
    return maps.norms().equals(Norms.NONE)
            || maps.norms().features().keySet().containsAll(features(names))
        ? this
        : with(maps.withoutNorms());
  }

  /** The cache key of a table that is computed from this recording's segments. */
  public Store.Key key(CohortEntry entry, String kind, String name, String settings) {
    // Users' caches hold keys of exactly these ten numbers. A new signal step must add to the key
    // only when it is switched on, or every stored table would be computed again.
    double[] steps = {
      signal.low(),
      signal.high(),
      signal.order(),
      signal.notch(),
      signal.lowPass(),
      signal.resample(),
      signal.averageReference() ? 1 : 0,
      signal.reject(),
      signal.segment(),
      signal.overlap()
    };
    String places =
        signal.cleaning().repair() ? new TreeMap<>(entry.header().positions()).toString() : "";
    return new Store.Key(
        kind,
        name,
        new Digest()
            .add(kind)
            .add(entry.digest())
            .add(String.join("\n", channels))
            .add(steps)
            .add(
                settings
                    + signal.cleaning().key()
                    + places
                    + entry.header().trials().key(signal.trials().cutsWindows())
                    + alignment(entry))
            .hex());
  }

  /** The same recipe before alignment. */
  public Recipe unaligned() {
    return with(signal.toBuilder().align("", "none").build());
  }

  /** An aligned table depends on all of its subject's recordings, in any order. */
  private String alignment(CohortEntry entry) {
    return signal.trials().aligned()
        ? " aligned "
            + entry.runs().stream()
                .map(run -> unaligned().key(run, "moments", "", "").digest())
                .sorted()
                .toList()
        : "";
  }
}
