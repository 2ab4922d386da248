package org.topofm.table.dataset;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.LongStream;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.topofm.core.math.Seeds;
import org.topofm.input.cohort.CohortEntry;

/**
 * Finds recordings that are equal, or share a stretch of a few seconds anywhere. Runs of {@link
 * Landmarks} are sorted by a hash of their spacing, so no two recordings are compared unless they
 * share a run.
 */
final class DuplicateSearch {
  private static final int RUN = 9;
  private static final int FEWEST_LANDMARKS = 12;

  /** What more recordings than this share is the device's, unless it is most of a recording. */
  private static final int COMMON = 3;

  private final List<double[]> samples = new ArrayList<>();
  private final List<double[]> heights = new ArrayList<>();
  private final Map<Overlap, Match> matches = new HashMap<>();

  /** Two recordings, and how many samples later the stretch lies in the second. */
  private record Overlap(int first, int second, double shift) {}

  /** The first recording's matched landmarks with the second's, and those that few others have. */
  private record Match(Map<Integer, Integer> all, Set<Integer> rare) {}

  private record Place(int recording, int landmark) {}

  private DuplicateSearch(List<double[][]> landmarks, int row) {
    for (double[][] table : landmarks) {
      samples.add(row < table.length ? table[row] : new double[0]);
      heights.add(row < table.length ? table[row + 1] : new double[0]);
    }
  }

  /** The pairs, in the cohort's order. {@code landmarks} has each entry's, or an empty table. */
  static List<Duplicate> of(List<CohortEntry> entries, List<double[][]> landmarks) {
    Set<Overlap> pairs =
        new TreeSet<>(Comparator.comparingInt(Overlap::second).thenComparingInt(Overlap::first));
    Map<String, Integer> byDigest = new HashMap<>();
    for (int e = 0; e < entries.size(); e++) {
      Integer earlier = byDigest.putIfAbsent(entries.get(e).digest(), e);
      if (earlier != null) {
        pairs.add(new Overlap(earlier, e, 0));
      }
    }
    pairs.addAll(new DuplicateSearch(landmarks, 0).overlaps());
    pairs.addAll(new DuplicateSearch(landmarks, 2).overlaps());
    return pairs.stream()
        .map(pair -> new Duplicate(entries.get(pair.first()), entries.get(pair.second())))
        .toList();
  }

  private List<Overlap> overlaps() {
    TreeMap<Integer, Integer> recordingFrom = new TreeMap<>();
    LongStream.Builder all = LongStream.builder();
    for (int r = 0, number = 0; r < samples.size(); r++) {
      recordingFrom.put(number, r);
      for (int at = 0; at + RUN <= samples.get(r).length; at++) {
        all.add(hash(samples.get(r), at) << 32 | number++);
      }
    }
    long[] runs = all.build().sorted().toArray();
    for (int from = 0, to = 0; from < runs.length; from = to) {
      while (to < runs.length && runs[to] >> 32 == runs[from] >> 32) {
        to++;
      }
      if (to - from > 1) {
        match(
            Arrays.stream(runs, from, to)
                .mapToObj(run -> place(recordingFrom, (int) run))
                .toList());
      }
    }
    return matches.entrySet().stream()
        .filter(each -> isCopy(each.getKey(), each.getValue()))
        .map(Map.Entry::getKey)
        .toList();
  }

  private static Place place(NavigableMap<Integer, Integer> recordingFrom, int number) {
    Map.Entry<Integer, Integer> start = requireNonNull(recordingFrom.floorEntry(number));
    return new Place(start.getValue(), number - start.getKey());
  }

  private static long hash(double[] samples, int at) {
    long hash = 0;
    for (int k = at + 1; k < at + RUN; k++) {
      hash = Seeds.of(hash, (long) (samples[k] - samples[k - 1]));
    }
    return hash;
  }

  /**
   * Pairs each place of one run with its first. A run that repeats within a recording is a tone.
   */
  private void match(List<Place> places) {
    if (places.stream().map(Place::recording).distinct().count() < places.size()) {
      return;
    }
    Place first = places.get(0);
    for (Place other : places.subList(1, places.size())) {
      double shift =
          samples.get(other.recording)[other.landmark]
              - samples.get(first.recording)[first.landmark];
      Match match =
          matches.computeIfAbsent(
              new Overlap(first.recording, other.recording, shift),
              key -> new Match(new HashMap<>(), new HashSet<>()));
      for (int k = 0; k < RUN; k++) {
        match.all().put(first.landmark + k, other.landmark + k);
        if (places.size() <= COMMON) {
          match.rare().add(first.landmark + k);
        }
      }
    }
  }

  /** Spacing alone can agree by chance in rhythmic signals, so the heights must agree too. */
  private boolean isCopy(Overlap overlap, Match match) {
    double[] first = heights.get(overlap.first());
    double[] second = heights.get(overlap.second());
    int needed = Math.max(FEWEST_LANDMARKS, Math.min(first.length, second.length) / 2);
    if (match.rare().size() < FEWEST_LANDMARKS && match.all().size() < needed) {
      return false;
    }
    SimpleRegression line = new SimpleRegression();
    match.all().forEach((a, b) -> line.addData(first[a], second[b]));
    return line.getR() > 0.9;
  }
}
