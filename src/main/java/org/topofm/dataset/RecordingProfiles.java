package org.topofm.dataset;

import java.util.List;
import java.util.function.IntFunction;
import org.topofm.cache.Store;
import org.topofm.cohort.CohortEntry;
import org.topofm.core.BadInputException;
import org.topofm.core.Progress;
import org.topofm.core.io.Digest;
import org.topofm.core.math.Floats;
import org.topofm.extract.CheckedCohort;
import org.topofm.extract.Workspace;
import org.topofm.feature.Nuisance;
import org.topofm.feature.Signature;
import org.topofm.signal.Cleaning;
import org.topofm.signal.Crop;

/** What each raw recording shows besides its features. */
public record RecordingProfiles(List<Profile> all) {
  /**
   * One recording's. A Parquet folder of version 1 has neither of the tables, which are then empty.
   *
   * @param nuisance its {@link Nuisance} values
   * @param landmarks its {@link Landmarks}
   * @param halves the {@link Signature} of each half
   */
  public record Profile(double[] nuisance, double[][] landmarks, double[][] halves) {}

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
      return new RecordingProfiles(workspace.workers().map(data.entries().size(), one));
    }
  }

  private static Profile profile(CohortEntry given, List<String> used, Crop crop, Store store) {
    CohortEntry entry = given.keptOpen();
    String names = String.join("\n", used);
    int[] channels = entry.header().indicesWithStandIns(used.stream().sorted().toList());
    double[] nuisance =
        store
            .computeIfAbsent(
                key("profile", entry, names + Cleaning.NONE.with(crop).key()),
                () -> new double[][] {Nuisance.of(crop.apply(entry.open()), channels)})[0];
    try {
      return new Profile(
          nuisance,
          store.computeIfAbsent(
              key("landmarks", entry, names), () -> Landmarks.of(entry.open(), channels)),
          store.computeIfAbsent(
              key("signature", entry, names), () -> Signature.ofHalves(entry.open(), channels)));
    } catch (BadInputException noSamples) {
      return new Profile(nuisance, new double[0][], new double[0][]);
    }
  }

  private static Store.Key key(String kind, CohortEntry entry, String settings) {
    return new Store.Key(
        kind, kind, new Digest().add(kind).add(entry.digest()).add(settings).hex());
  }

  public List<double[][]> landmarks() {
    return all.stream().map(Profile::landmarks).toList();
  }

  /** 50 or 60: the line that stands higher over the cohort. */
  public int mains() {
    return all.stream()
                .map(Profile::nuisance)
                .mapToDouble(own -> own[Nuisance.MAINS_50 + 1] - own[Nuisance.MAINS_50])
                .sum()
            > 0
        ? 60
        : 50;
  }

  /** Each recording's length, offset, amplitude and mains level. */
  public float[][] nuisance() {
    int line = Nuisance.MAINS_50 + (mains() == 60 ? 1 : 0);
    return all.stream()
        .map(Profile::nuisance)
        .map(own -> Floats.narrow(new double[] {own[0], own[1], own[2], own[line]}))
        .toArray(float[][]::new);
  }
}
