package org.topofm.feature;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.topofm.core.Listener;
import org.topofm.core.Text;
import org.topofm.feature.FeatureSets.Pick;
import org.topofm.feature.signal.SignalOptions;

/**
 * Holds features against the band that the signal steps let through. A filter only weakens what
 * lies outside, and standardising a feature of that part would restore it.
 *
 * @param stored the rate of the recordings
 */
public record Passband(SignalOptions signal, FeatureOptions options, double stored) {
  /**
   * The names of sets and features, in which a set's own bands have given way to the user's filter.
   * Whatever still lies outside gets a warning.
   */
  public List<String> kept(Object where, List<String> names, Listener listener) {
    FeatureSets sets = new FeatureSets(options);
    List<String> kept = new ArrayList<>();
    for (String name : names) {
      List<Pick> picks = sets.resolve(where, List.of(name));
      List<Pick> outside = picks.stream().filter(this::outside).toList();
      if (outside.isEmpty()) {
        kept.add(name);
      } else if (outside.size() < picks.size() && givesWay(picks.get(0).set())) {
        picks.stream().filter(pick -> !outside(pick)).map(Pick::feature).forEach(kept::add);
        listener.note(describe(name, outside) + ", so those features are left out.");
      } else {
        kept.add(name);
        listener.warn(
            describe(name, outside)
                + ". The filter only weakens that part, so a model can still use it. Name only"
                + " features and bands within the filter, or widen the filter.");
      }
    }
    return kept;
  }

  private boolean givesWay(FeatureSet set) {
    return (!signal.usualBand() || signal.lowPass() > 0)
        && set.bandSetting().filter(options.changed()::containsKey).isEmpty();
  }

  private Band passed() {
    return new Band(
        signal.low(),
        DoubleStream.of(signal.highAt(stored), signal.lowPass(), signal.rate(stored) / 2)
            .filter(edge -> edge > 0)
            .min()
            .orElseThrow());
  }

  /** A band that the rate cannot hold is no matter of the filter, and its set refuses it. */
  private Stream<Band> stopped(Pick pick) {
    double rate = signal.rate(stored);
    return pick.set().reads(pick.feature(), rate).stream()
        .filter(band -> !band.overlaps(passed()) && band.low() < rate / 2);
  }

  private boolean outside(Pick pick) {
    return stopped(pick).findAny().isPresent();
  }

  private String describe(String name, List<Pick> outside) {
    return Text.format(
        "'%s' reads %s Hz, outside the filter's %s Hz",
        name,
        Text.some(outside.stream().flatMap(this::stopped).map(Band::range).distinct().toList()),
        passed().range());
  }
}
