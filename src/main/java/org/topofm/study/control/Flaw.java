package org.topofm.study.control;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.topofm.core.Keyed;
import org.topofm.core.math.Quantiles;
import org.topofm.table.dataset.RecordingProfiles;

/** What cleaning and faults leave in a recording, and what to do where that goes with the class. */
enum Flaw implements Keyed {
  RANK(
      "rank",
      RecordingProfiles.Profile::rank,
      "ICA and interpolation lower the rank, and a covariance's logarithm magnifies that: set"
          + " 'features: {covariance-shrinkage: 0.2}'."),
  FAULTS(
      "count of faulty electrodes",
      RecordingProfiles.Profile::faultyElectrodes,
      "Rebuild the electrodes with --repair, or leave them out of every recording with --exclude.");

  /** What follows "the recordings'". */
  final String words;

  final String remedy;

  @SuppressWarnings("ImmutableEnumChecker") // The functions hold no state.
  private final ToDoubleFunction<RecordingProfiles.Profile> value;

  Flaw(String words, ToDoubleFunction<RecordingProfiles.Profile> value, String remedy) {
    this.words = words;
    this.value = value;
    this.remedy = remedy;
  }

  /** Each recording's; the median where one is not known, and empty where none is. */
  Optional<double[]> values(RecordingProfiles profiles) {
    double[] all = profiles.all().stream().mapToDouble(value).toArray();
    double usual = Quantiles.of(Arrays.stream(all).filter(Double::isFinite).toArray(), 0.5);
    return Optional.of(Arrays.stream(all).map(each -> Double.isNaN(each) ? usual : each).toArray())
        .filter(known -> Double.isFinite(usual));
  }
}
