package org.topofm.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.topofm.core.math.Floats;
import org.topofm.core.math.Seeds;
import org.topofm.dataset.FeatureTable;
import org.topofm.evaluate.Split;
import org.topofm.feature.Column;
import org.topofm.learn.Model;
import org.topofm.report.ReportContent;

/**
 * How much a pipeline leans on each electrode and feature: the fall in held-out subjects' mean
 * margin when those columns are swapped for the values of random training segments.
 */
public final class Importance {
  private static final int SEGMENTS_PER_SUBJECT = 4;

  private final String pipeline;
  private final Map<Split, Map<List<String>, Double>> falls =
      new ConcurrentSkipListMap<>(Comparator.comparingInt(Split::fold));

  public Importance(String pipeline) {
    this.pipeline = pipeline;
  }

  /** Measures one fold's first classifier. */
  public void add(FeatureTable data, Split split, FoldFitter.Fit fit, long seed) {
    Map<List<String>, List<Integer>> groups = new LinkedHashMap<>();
    for (int c = 0; c < fit.transform().columns().length; c++) {
      Column column = data.columns().get(fit.transform().columns()[c]);
      groups.computeIfAbsent(List.of("feature", column.feature()), key -> new ArrayList<>()).add(c);
      for (String channel : Set.copyOf(column.channels()).stream().sorted().toList()) {
        groups.computeIfAbsent(List.of("electrode", channel), key -> new ArrayList<>()).add(c);
      }
    }
    int[] rows =
        Arrays.stream(split.test())
            .boxed()
            .collect(
                Collectors.groupingBy(
                    row -> data.rows().member(row).subject(), TreeMap::new, Collectors.toList()))
            .values()
            .stream()
            .flatMapToInt(
                own ->
                    IntStream.range(0, SEGMENTS_PER_SUBJECT)
                        .map(i -> own.get(i * own.size() / SEGMENTS_PER_SUBJECT)))
            .toArray();
    float[][] real = fit.transform().apply(Floats.rows(fit.x(), rows));
    float[][] donors =
        fit.transform()
            .apply(
                Floats.rows(
                    fit.x(),
                    Seeds.random(seed)
                        .ints(rows.length, 0, split.train().length)
                        .map(i -> split.train()[i])
                        .toArray()));
    List<float[]> stacked = new ArrayList<>(List.of(real));
    for (List<Integer> columns : groups.values()) {
      for (int r = 0; r < real.length; r++) {
        float[] swapped = real[r].clone();
        for (int c : columns) {
          swapped[c] = donors[r][c];
        }
        stacked.add(swapped);
      }
    }
    double[][] scores = fit.models().get(0).scores(stacked.toArray(float[][]::new));
    int[] labels = data.rows().labels(rows);
    IntToDoubleFunction margin =
        copy ->
            IntStream.range(0, rows.length)
                .mapToDouble(r -> Model.score(scores[copy * rows.length + r], labels[r]))
                .average()
                .orElseThrow();
    Map<List<String>, Double> own = new LinkedHashMap<>();
    groups
        .keySet()
        .forEach(
            key -> own.put(key, margin.applyAsDouble(0) - margin.applyAsDouble(own.size() + 1)));
    falls.put(split, own);
  }

  /** The mean over folds, largest first. A fold that did not use a group counts as 0. */
  public List<ReportContent.Weight> weights() {
    Map<List<String>, Double> sums = new LinkedHashMap<>();
    falls
        .values()
        .forEach(
            fold -> fold.forEach((key, fall) -> sums.merge(key, fall / falls.size(), Double::sum)));
    return sums.entrySet().stream()
        .map(
            sum ->
                new ReportContent.Weight(
                    pipeline, sum.getKey().get(0), sum.getKey().get(1), sum.getValue()))
        .sorted(Comparator.comparingDouble(weight -> -weight.fall()))
        .toList();
  }
}
