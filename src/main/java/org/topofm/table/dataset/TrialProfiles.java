package org.topofm.table.dataset;

import java.util.List;
import org.topofm.core.BadInputException;
import org.topofm.core.cache.Store;
import org.topofm.feature.profile.EyeMovements;
import org.topofm.feature.profile.Nuisance;
import org.topofm.input.cohort.CohortEntry;
import org.topofm.input.recording.Header;
import org.topofm.input.recording.Recording;
import org.topofm.input.recording.Span;
import org.topofm.input.recording.Trials;

/**
 * What each trial's raw signal shows besides its features: a row a trial. It is computed anew where
 * the samples are at hand, as a recording's digest does not cover its EOG channels. The cache holds
 * it for a Parquet folder, which has no samples.
 *
 * @param nuisance its {@link Nuisance} values
 * @param eyes its {@link EyeMovements}
 */
public record TrialProfiles(double[][] nuisance, double[][] eyes) {
  public static TrialProfiles of(CohortEntry entry, List<String> channels, Store store) {
    String settings = String.join("\n", channels) + entry.header().trials().key(false);
    Store.Key ofNuisance = entry.key("trials", settings);
    Store.Key ofEyes = entry.key("eyes", settings);
    try {
      TrialProfiles made =
          of(entry.open(), entry.header().trials(), entry.header().indicesWithStandIns(channels));
      store.put(ofNuisance, made.nuisance);
      store.put(ofEyes, made.eyes);
      return made;
    } catch (BadInputException noSamples) {
      return new TrialProfiles(
          store.get(ofNuisance).orElseThrow(() -> noSamples),
          store.get(ofEyes).orElseThrow(() -> noSamples));
    }
  }

  private static TrialProfiles of(Recording recording, Trials trials, int[] channels) {
    Header header = recording.header();
    EyeMovements movements = EyeMovements.of(header);
    TrialProfiles all =
        new TrialProfiles(new double[trials.all().size()][0], new double[trials.all().size()][]);
    for (int t = 0; t < all.eyes.length; t++) {
      Span span = trials.span(t, header.rate());
      int from = Math.max(0, span.from());
      int to = Math.min(header.samples(), span.to());
      if (from < to) {
        all.nuisance[t] = Nuisance.of(recording.part(from, to), channels);
      }
      all.eyes[t] = movements.in(recording, trials, t);
    }
    return all;
  }
}
