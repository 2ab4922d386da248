package org.topofm.feature;

import java.util.List;
import java.util.Optional;
import org.topofm.core.Workers;
import org.topofm.feature.signal.Stretch;

/** Features that are computed, and cached, together. */
public interface FeatureSet {
  String name();

  List<String> features();

  /**
   * Sets that each compute some of its features for less than all cost; itself if there are none
   * such.
   */
  default List<FeatureSet> parts() {
    return List.of(this);
  }

  /** The table's columns, grouped by feature in the order of {@link #features}. */
  List<Column> columns(List<String> channels);

  /** How many columns there are. */
  default int width(List<String> channels) {
    return columns(channels).size();
  }

  /** A row a segment. The row of a segment that is not good is empty. */
  double[][] compute(Stretch block, Workers workers);

  /** One feature's row, in which the donor's values stand in for those of rebuilt channels. */
  double[] filled(Gap gap);

  /** The bands that a feature reads at a rate; none if it takes the signal as it comes. */
  default List<Band> reads(String feature, double rate) {
    return List.of();
  }

  /** The setting by which a user names those bands, if there is one. */
  default Optional<String> bandSetting() {
    return Optional.empty();
  }

  /** Everything besides the signal that the values depend on, for the cache key. */
  default String key() {
    return name();
  }

  /** Refuses a rate or a segment length that the set cannot work with. */
  void check(String source, double rate, int samples);
}
