package org.topofm.dataset;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.topofm.cache.Store;
import org.topofm.cohort.CohortEntry;
import org.topofm.core.Progress;
import org.topofm.core.io.Digest;
import org.topofm.core.math.Floats;
import org.topofm.core.math.Matrices;
import org.topofm.extract.CheckedCohort;
import org.topofm.extract.Workspace;
import org.topofm.feature.Nuisance;
import org.topofm.recording.Recording;

/**
 * What each raw recording shows besides brain activity: its nuisance values, and whether it is a
 * copy of another.
 */
public record RecordingProfiles(List<CohortEntry> entries, List<double[][]> tables) {
  private static final int FINGERPRINT = 512;

  public static RecordingProfiles of(CheckedCohort data, Workspace workspace) {
    try (Progress progress = workspace.start("reading", data.entries().size(), "recordings")) {
      IntFunction<double[][]> profile =
          e -> {
            double[][] table = profile(data.entries().get(e), data.channels(), workspace.store());
            progress.advance(1);
            return table;
          };
      return new RecordingProfiles(
          data.entries(), workspace.workers().map(data.entries().size(), profile));
    }
  }

  private static double[][] profile(CohortEntry entry, List<String> names, Store store) {
    String key =
        new Digest().add("profile").add(entry.digest()).add(String.join("\n", names)).hex();
    int[] channels = entry.header().indices(names.stream().sorted().toList());
    int[] two = Arrays.copyOf(channels, Math.min(2, channels.length));
    return store.computeIfAbsent(
        new Store.Key("profile", "profile", key),
        () -> {
          Recording recording = entry.open();
          return new double[][] {Nuisance.of(recording, channels), fingerprint(recording, two)};
        });
  }

  /** 50 or 60: the line that stands higher over the cohort. */
  public int mains() {
    return tables.stream()
                .mapToDouble(table -> table[0][Nuisance.MAINS_50 + 1] - table[0][Nuisance.MAINS_50])
                .sum()
            > 0
        ? 60
        : 50;
  }

  /** Each recording's length, offset, gain and mains level. */
  public float[][] nuisance() {
    int line = Nuisance.MAINS_50 + (mains() == 60 ? 1 : 0);
    return tables.stream()
        .map(
            table ->
                Floats.narrow(new double[] {table[0][0], table[0][1], table[0][2], table[0][line]}))
        .toArray(float[][]::new);
  }

  /** The pairs of recordings that are equal, or start alike but for gain, offset and rounding. */
  public List<Duplicate> duplicates() {
    List<Duplicate> pairs = new ArrayList<>();
    List<float[]> prints = tables.stream().map(table -> Floats.narrow(table[1])).toList();
    for (int b = 1; b < entries.size(); b++) {
      for (int a = 0; a < b; a++) {
        if (entries.get(a).digest().equals(entries.get(b).digest())
            || Matrices.dot(prints.get(a), prints.get(b)) > 0.9999) {
          pairs.add(new Duplicate(entries.get(a), entries.get(b)));
          break;
        }
      }
    }
    return pairs;
  }

  /** The first differences at the start of two channels, at unit length. */
  private static double[] fingerprint(Recording recording, int[] channels) {
    double[][] start =
        recording
            .samples()
            .read(channels, 0, Math.min(FINGERPRINT + 1, recording.header().samples()));
    double[] steps =
        Arrays.copyOf(
            Arrays.stream(start)
                .flatMapToDouble(
                    x -> IntStream.range(1, x.length).mapToDouble(t -> x[t] - x[t - 1]))
                .map(step -> Double.isFinite(step) ? step : 0)
                .toArray(),
            2 * FINGERPRINT);
    double length = Math.sqrt(Arrays.stream(steps).map(step -> step * step).sum());
    return Arrays.stream(steps).map(step -> length > 0 ? step / length : 0).toArray();
  }
}
