package org.topofm.table.dataset;

import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import org.topofm.core.Progress;
import org.topofm.core.cache.Store;
import org.topofm.core.math.Floats;
import org.topofm.feature.Units;
import org.topofm.feature.profile.Nuisance;
import org.topofm.feature.profile.Rank;
import org.topofm.feature.profile.Signature;
import org.topofm.feature.profile.Survey;
import org.topofm.feature.signal.Cleaning;
import org.topofm.feature.signal.Crop;
import org.topofm.input.cohort.CohortEntry;
import org.topofm.table.extract.CheckedCohort;
import org.topofm.table.extract.Clipping;
import org.topofm.table.extract.Workspace;

/** What each raw recording shows besides its features. */
public record RecordingProfiles(List<Profile> all) {
  /** As the logarithm of a line's power over that of its flanks. */
  private static final double FAINTEST_LINE = 0.3;

  /**
   * One recording's. A Parquet folder of version 1 has the nuisance values alone, and the rest is
   * then empty.
   *
   * @param nuisance its {@link Nuisance} values
   * @param landmarks its {@link Landmarks}
   * @param halves the {@link Signature} of each half
   * @param survey that of each channel which it has, in name order
   * @param rank its {@link Rank}; NaN if that is not known
   */
  public record Profile(
      double[] nuisance,
      double[][] landmarks,
      double[][] halves,
      Optional<Survey> survey,
      Clipping clipping,
      double rank) {
    /**
     * How many electrodes are faulty at least half the time, or else clipped if those are more; NaN
     * if that is not known.
     */
    public double faultyElectrodes() {
      return survey
          .map(
              known ->
                  (double)
                      Math.max(
                          known.channels().stream().filter(Survey.Faults::lasting).count(),
                          clipping.shares().size()))
          .orElse(Double.NaN);
    }
  }

  /** The survey of the seconds that {@code crop} keeps; empty where the samples are not at hand. */
  public static Optional<Survey> survey(
      CohortEntry entry, List<String> channels, Crop crop, Store store) {
    List<String> names = entry.header().among(channels);
    return entry
        .table(
            store,
            "survey",
            String.join("\n", names) + Cleaning.NONE.with(crop).key(),
            recording -> Survey.of(crop.apply(recording), entry.header().indices(names)).table())
        .map(Survey::fromTable);
  }

  /** The nuisance values are those of the seconds that {@code crop} keeps. */
  public static RecordingProfiles of(CheckedCohort data, Crop crop, Workspace workspace) {
    try (Progress progress = workspace.start("reading", data.entries().size(), "recordings")) {
      IntFunction<Profile> one =
          e -> {
            Profile profile =
                profile(data.entries().get(e), data.channels(), crop, workspace.store());
            progress.advance(1);
            return profile;
          };
      List<Profile> all = workspace.workers().map(data.entries().size(), one);
      Clipping.tell(all.stream().map(Profile::clipping).toList(), workspace);
      return new RecordingProfiles(all);
    }
  }

  private static Profile profile(CohortEntry given, List<String> used, Crop crop, Store store) {
    CohortEntry entry = given.keptOpen();
    String names = String.join("\n", used);
    int[] channels = entry.header().indicesWithStandIns(used.stream().sorted().toList());
    double[] nuisance =
        store
            .computeIfAbsent(
                entry.key("profile", names + Cleaning.NONE.with(crop).key()),
                () -> new double[][] {Nuisance.of(crop.apply(entry.open()), channels)})[0];
    return new Profile(
        nuisance,
        entry
            .table(store, "landmarks", names, recording -> Landmarks.of(recording, channels))
            .orElse(new double[0][]),
        entry
            .table(store, "signature", names, recording -> Signature.ofHalves(recording, channels))
            .orElse(new double[0][]),
        survey(entry, used, crop, store),
        Clipping.of(entry, used, crop, store),
        entry
            .table(
                store,
                "rank",
                names + Cleaning.NONE.with(crop).key(),
                recording ->
                    new double[][] {
                      {
                        Rank.of(
                            crop.apply(recording),
                            entry.header().indices(entry.header().among(used)))
                      }
                    })
            .map(table -> table[0][0])
            .orElse(Double.NaN));
  }

  /** The unit of every recording's samples, as far as it is known. */
  public String unit() {
    return Units.ofSignal(
        all.stream().allMatch(each -> each.survey().filter(Survey::inMicrovolts).isPresent()));
  }

  public List<double[][]> landmarks() {
    return all.stream().map(Profile::landmarks).toList();
  }

  /**
   * 50 or 60: where the cohort's spectrum stands out more, as a line or as the notch that removed
   * one. Where neither does, it is 50, since a low-pass under that removes both.
   */
  public int mains() {
    IntToDoubleFunction height =
        at ->
            Math.abs(
                all.stream().mapToDouble(profile -> profile.nuisance()[at]).average().orElse(0));
    double at60 = height.applyAsDouble(Nuisance.MAINS_50 + 1);
    return at60 > Math.max(FAINTEST_LINE, height.applyAsDouble(Nuisance.MAINS_50)) ? 60 : 50;
  }

  /** Each recording's length, offset, amplitude and mains level. */
  public float[][] nuisance() {
    int mains = mains();
    return all.stream()
        .map(profile -> Floats.narrow(Nuisance.atMains(profile.nuisance(), mains)))
        .toArray(float[][]::new);
  }
}
