package org.topofm.result.fit;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.jspecify.annotations.Nullable;
import org.topofm.core.math.Floats;
import org.topofm.core.math.Indices;
import org.topofm.core.math.Seeds;
import org.topofm.feature.Column;
import org.topofm.model.design.Design;
import org.topofm.model.evaluate.Split;
import org.topofm.model.learn.classifier.Model;
import org.topofm.model.learn.step.RowTransform;
import org.topofm.model.learn.step.SpatialFilters;
import org.topofm.table.dataset.FeatureTable;

/**
 * Permutation importance (Breiman, 2001) of each electrode and feature: the drop in held-out
 * subjects' mean margin when those columns are swapped for the values of random training segments.
 * A trial takes those of another trial of its own subject.
 */
public final class Importance {
  public static final String ELECTRODE = "electrode";

  private static final int SEGMENTS_PER_SUBJECT = 4;

  /** Of each class. Trials differ more than the segments of a resting recording do. */
  private static final int TRIALS_PER_SUBJECT = 16;

  /** A fold's sample. A fixed size keeps the time linear in the training rows. */
  private static final int MOST_SUBJECTS = 13;

  private static final int VALUES_AT_ONCE = 1 << 24;

  /**
   * The importance of one electrode or feature.
   *
   * @param error the standard error of the part that a sample of maps gave; NaN if none did
   */
  public record Entry(String pipeline, String kind, String name, double importance, double error) {}

  private record Part(String kind, String name) {}

  private final Map<Integer, Map<Part, Double>> byFold = new ConcurrentSkipListMap<>();

  private final Map<Integer, List<double[]>> throughMaps = new ConcurrentSkipListMap<>();
  private final @Nullable MapImportance maps;
  private final boolean withinSubjects;

  /** With {@code maps}, an electrode's part in a deep pipeline's maps counts too. */
  public Importance(@Nullable MapImportance maps, boolean withinSubjects) {
    this.maps = maps;
    this.withinSubjects = withinSubjects;
  }

  /** Measures one fold's first classifier. */
  public void add(FeatureTable table, Split split, FoldFitter.Fit fit, long seed) {
    // Spatial filters mix the electrodes, so there the covariances are swapped ahead of the steps.
    boolean mixed = fit.steps().get(0) instanceof SpatialFilters;
    List<Column> columns =
        (mixed ? table.columns() : table.columns().only(RowTransform.columnsOf(fit.steps()))).all();
    Function<int[], float[][]> before =
        which -> mixed ? Floats.rows(fit.values().x(), which) : fit.prepared(which);
    Map<Part, List<Integer>> parts = parts(columns);
    Design design = table.design();
    List<int[]> subjects =
        design.by(row -> design.label(row) + " " + design.member(row).subject(), split.test());
    int[] sampled = Indices.evenly(subjects.size(), MOST_SUBJECTS);
    int each = withinSubjects ? TRIALS_PER_SUBJECT : SEGMENTS_PER_SUBJECT;
    int[] rows = Arrays.stream(sampled).flatMap(s -> spread(subjects.get(s), each)).toArray();
    Function<float[][], double[][]> after =
        swapped ->
            fit.models()
                .get(0)
                .scores(
                    mixed
                        ? fit.prepared(
                            IntStream.range(0, swapped.length)
                                .map(r -> rows[r % rows.length])
                                .toArray(),
                            swapped)
                        : swapped);
    float[][] real = before.apply(rows);
    float[][] donors = before.apply(donors(design, split, rows, Seeds.random(seed)));
    float[][] unrelated = mixed ? variancesAlone(donors, columns) : donors;
    int[] labels = table.design().labels(rows);
    double whole = margin(after.apply(real), 0, labels);
    List<Part> names = List.copyOf(parts.keySet());
    int step = Math.max(1, VALUES_AT_ONCE / real.length / real[0].length);
    Map<Part, Double> drops = new LinkedHashMap<>();
    for (int from = 0; from < names.size(); from += step) {
      List<Part> some = names.subList(from, Math.min(names.size(), from + step));
      Stream<float[]> stacked =
          some.stream()
              .flatMap(
                  part ->
                      swapped(
                          real,
                          part.kind.equals(ELECTRODE) ? unrelated : donors,
                          requireNonNull(parts.get(part))));
      double[][] scores = after.apply(stacked.toArray(float[][]::new));
      for (int p = 0; p < some.size(); p++) {
        drops.put(some.get(p), whole - margin(scores, p, labels));
      }
    }
    byFold.put(split.fold(), drops);
    if (maps != null) {
      throughMaps.put(split.fold(), maps.probe(table, split, fit, withinSubjects, seed));
    }
  }

  private int[] donors(Design design, Split split, int[] rows, Random random) {
    if (!withinSubjects) {
      return Indices.pick(
          split.train(), random.ints(rows.length, 0, split.train().length).toArray());
    }
    return Arrays.stream(rows)
        .mapToObj(row -> split.testedWith(design, row))
        .mapToInt(own -> own[random.nextInt(own.length)])
        .toArray();
  }

  /**
   * An electrode with another trial's signal has that trial's variance, and no covariance with the
   * rest.
   */
  private static float[][] variancesAlone(float[][] covariances, List<Column> columns) {
    int[] pairs =
        Indices.where(columns.size(), c -> Set.copyOf(columns.get(c).channels()).size() > 1);
    float[][] zeros = new float[covariances.length][columns.size()];
    return swapped(covariances, zeros, Arrays.stream(pairs).boxed().toList())
        .toArray(float[][]::new);
  }

  private static Stream<float[]> swapped(float[][] real, float[][] donors, List<Integer> columns) {
    float[][] copy = new float[real.length][];
    for (int r = 0; r < real.length; r++) {
      copy[r] = real[r].clone();
      for (int c : columns) {
        copy[r][c] = donors[r][c];
      }
    }
    return Stream.of(copy);
  }

  /** The mean over folds, largest first. A fold that did not use a part counts as 0. */
  public List<Entry> entries(String pipeline) {
    Map<Part, Double> means = new LinkedHashMap<>();
    for (Map<Part, Double> fold : byFold.values()) {
      fold.forEach(
          (part, importance) -> means.merge(part, importance / byFold.size(), Double::sum));
    }
    Map<Part, Double> errors = new HashMap<>();
    List<double[]> probes = throughMaps.values().stream().flatMap(List::stream).toList();
    List<String> electrodes = maps == null || probes.isEmpty() ? List.of() : maps.electrodes();
    for (int e = 0; e < electrodes.size(); e++) {
      int at = e;
      double[] estimates = probes.stream().mapToDouble(probe -> probe[at]).toArray();
      means.merge(new Part(ELECTRODE, electrodes.get(e)), StatUtils.mean(estimates), Double::sum);
      errors.put(
          new Part(ELECTRODE, electrodes.get(e)),
          Math.sqrt(StatUtils.variance(estimates) / estimates.length));
    }
    List<Entry> entries = new ArrayList<>();
    means.forEach(
        (part, importance) ->
            entries.add(
                new Entry(
                    pipeline,
                    part.kind(),
                    part.name(),
                    importance,
                    errors.getOrDefault(part, Double.NaN))));
    entries.sort(Comparator.comparingDouble(each -> -each.importance()));
    return entries;
  }

  private static Map<Part, List<Integer>> parts(List<Column> columns) {
    Map<Part, List<Integer>> parts = new LinkedHashMap<>();
    for (int c = 0; c < columns.size(); c++) {
      parts
          .computeIfAbsent(new Part("feature", columns.get(c).feature()), key -> new ArrayList<>())
          .add(c);
      for (String channel : new TreeSet<>(columns.get(c).channels())) {
        parts.computeIfAbsent(new Part(ELECTRODE, channel), key -> new ArrayList<>()).add(c);
      }
    }
    return parts;
  }

  private static IntStream spread(int[] rows, int count) {
    return IntStream.range(0, count).map(i -> rows[i * rows.length / count]);
  }

  /** The mean score for the true class, in one of the stacked copies of the rows. */
  private static double margin(double[][] scores, int copy, int[] labels) {
    return IntStream.range(0, labels.length)
        .mapToDouble(r -> Model.score(scores[copy * labels.length + r], labels[r]))
        .average()
        .orElseThrow();
  }
}
