package org.topofm.feature;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.function.Function;
import java.util.stream.Stream;
import org.topofm.core.BadInputException;
import org.topofm.core.Names;
import org.topofm.spi.ChannelFeature;

/** The table of feature sets, built in and plugged in. */
public final class FeatureSets {
  private static final List<Function<FeatureOptions, FeatureSet>> BUILT_IN =
      List.of(
          options -> new TimeSet(),
          NonlinearSet::new,
          GaborSet::new,
          options -> new MorphologicalSet(),
          options -> new WaveletSet(),
          options -> new EmdSet(),
          SlbpSet::new,
          BandsSet::new,
          CovarianceSet::new,
          LaggedCovarianceSet::new,
          LogPowerSet::new,
          SpatialCovarianceSet::new,
          WaveformSet::new);

  private final Map<String, FeatureSet> sets = new LinkedHashMap<>();

  /** One feature and the set that computes it. */
  public record Pick(FeatureSet set, String feature) {
    /** Where this feature's columns start in its set's rows, and how many there are. */
    public int[] span(List<String> channels) {
      int width =
          set instanceof ChannelSet ? channels.size() : set.width(channels) / set.features().size();
      return new int[] {set.features().indexOf(feature) * width, width};
    }

    public List<Column> columns(List<String> channels) {
      return set.columns(channels).stream()
          .filter(column -> column.feature().equals(feature))
          .toList();
    }
  }

  public FeatureSets(FeatureOptions options) {
    BUILT_IN.stream()
        .map(factory -> factory.apply(options))
        .forEach(set -> sets.put(set.name(), set));
    for (ChannelFeature feature : ServiceLoader.load(ChannelFeature.class)) {
      if (!feature.name().matches("[a-z0-9-]+") || names().contains(feature.name())) {
        throw new BadInputException(
            feature.getClass().getName(),
            "the feature name '" + feature.name() + "' is taken or not plain",
            "use a new name of lower-case letters, digits and hyphens");
      }
      sets.put(feature.name(), new Plugin(feature));
    }
  }

  /** Expands names of sets and of single features, keeping each feature once. */
  public List<Pick> resolve(Object where, List<String> names) {
    Map<String, Pick> picks = new LinkedHashMap<>();
    for (String name : names) {
      FeatureSet whole = sets.get(name);
      FeatureSet owner =
          whole != null
              ? whole
              : sets.values().stream()
                  .filter(set -> set.features().contains(name))
                  .findFirst()
                  .orElseThrow(() -> unknown(where, name));
      for (String feature : whole != null ? whole.features() : List.of(name)) {
        picks.putIfAbsent(feature, new Pick(owner, feature));
      }
    }
    return List.copyOf(picks.values());
  }

  /** As {@link #resolve}, for features that will be drawn. */
  public List<Pick> resolveForMaps(Object where, List<String> names) {
    List<Pick> picks = resolve(where, names);
    for (Pick pick : picks) {
      if (!(pick.set() instanceof ChannelSet)) {
        throw new BadInputException(
            where,
            "the "
                + pick.set().name()
                + " features belong to pairs of channels, so they cannot be drawn as maps",
            "use them as handcrafted values");
      }
    }
    return picks;
  }

  /** Those of every set and feature. */
  public List<String> names() {
    return Stream.concat(
            sets.keySet().stream(), sets.values().stream().flatMap(set -> set.features().stream()))
        .distinct()
        .toList();
  }

  private BadInputException unknown(Object where, String name) {
    return Names.unknown(
        where,
        "feature or set",
        name,
        new LinkedHashSet<>(
            Stream.concat(sets.keySet().stream(), Stream.of(Names.nearest(name, names())))
                .toList()));
  }

  private record Plugin(ChannelFeature feature) implements ChannelSet {
    @Override
    public String name() {
      return feature.name();
    }

    @Override
    public List<String> features() {
      return List.of(name());
    }

    @Override
    public String key() {
      return name() + " " + feature.getClass().getName() + " " + feature.version();
    }

    @Override
    public double[] of(double[] x, double rate) {
      return new double[] {feature.compute(x, rate)};
    }
  }
}
