package org.topofm.result.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.topofm.core.math.Floats;
import org.topofm.core.math.Indices;
import org.topofm.core.math.Seeds;
import org.topofm.feature.Column;
import org.topofm.map.topomap.MapContent;
import org.topofm.map.topomap.Picture;
import org.topofm.model.evaluate.Split;
import org.topofm.model.learn.classifier.Model;
import org.topofm.model.pipeline.Pipeline;
import org.topofm.table.dataset.FeatureTable;
import org.topofm.table.dataset.Redrawing;
import org.topofm.table.extract.BoundPipeline;

/**
 * Permutation importance of each electrode in a deep pipeline: the drop in the held-out margin when
 * that electrode takes another segment's value before the map is drawn.
 *
 * <p>Each probe embeds one map of one segment again for every electrode, so only a few are made.
 * They go to the features whose whole embedding matters most, with donors of another class, and the
 * drops are scaled up to what all the maps' embeddings are worth together.
 */
public final class MapImportance {
  /** Probes add at most one map in this many to what the pipeline embeds. */
  private static final int ONE_IN = 10;

  /** Fewer would say nothing. */
  private static final int FEWEST_PROBES = 4;

  /** Of maps of 224 pixels. Smaller ones get more, up to ten times. */
  private static final int MOST_PROBES = 120;

  /** The held-out segments of a fold from which probes are drawn. */
  private static final int CANDIDATES = 48;

  private final Redrawing maps;
  private final int folds;
  private final int probes;

  /** One map of a held-out row, and the row that gives its electrodes other values. */
  private record Probe(int row, int donor, MapContent map, double ofWholeMap) {}

  /** A row with another embedding in place of that of one feature's map. */
  private record Swap(int row, MapContent map, float[] embedding) {}

  /** For the first repeat of a protocol, which has {@code folds} folds. */
  public MapImportance(Redrawing maps, int folds) {
    this.maps = maps;
    this.folds = folds;
    Pipeline pipeline = maps.bound().pipeline();
    long embedded =
        (long) maps.design().size()
            * maps.bound().mapped().size()
            * (pipeline.fitsNorms() || pipeline.finetunes() ? folds : 1);
    double cheapness = Math.pow((double) Picture.SIDE / maps.encoders().of(pipeline).side(), 2);
    int most = (int) (MOST_PROBES * Math.min(10, cheapness));
    probes = (int) Math.min(embedded / ONE_IN / maps.electrodes().size(), most);
  }

  /** Whether the study is large enough to afford it. */
  public boolean affordable() {
    return probes >= FEWEST_PROBES;
  }

  List<String> electrodes() {
    return maps.electrodes();
  }

  /** One fold's probes. Each gives an estimate of every electrode's importance over all maps. */
  List<double[]> probe(
      FeatureTable table, Split split, FoldFitter.Fit fit, boolean withinSubjects, long seed) {
    int share = (split.fold() + 1) * probes / folds - split.fold() * probes / folds;
    Random random = Seeds.random(seed);
    List<Probe> candidates =
        share == 0 ? List.of() : candidates(table, split, fit, withinSubjects, random);
    Map<String, Double> byMap =
        candidates.stream()
            .collect(
                Collectors.groupingBy(
                    each -> each.map().name(),
                    TreeMap::new,
                    Collectors.averagingDouble(Probe::ofWholeMap)));
    double top = byMap.values().stream().max(Double::compare).orElse(0.0);
    // A map that matters little would only add the network's noise.
    double[] sizes =
        candidates.stream()
            .mapToDouble(
                each ->
                    byMap.getOrDefault(each.map().name(), 0.0) >= top / 2
                        ? Math.max(0, each.ofWholeMap())
                        : 0)
            .toArray();
    double total = StatUtils.sum(sizes);
    if (!(total > 0)) {
      return List.of();
    }
    // Systematic sampling, with a chance in proportion to the size.
    List<Probe> chosen = new ArrayList<>();
    double owed = random.nextDouble();
    for (int c = 0; c < sizes.length; c++) {
      for (owed += share * sizes[c] / total; owed >= 1; owed--) {
        chosen.add(candidates.get(c));
      }
    }
    Redrawing ofFold = maps.in(fit.values());
    List<String> electrodes = ofFold.electrodes();
    float[][] embedded =
        ofFold.embed(
            chosen.stream()
                .flatMap(probe -> ofFold.changed(probe.row(), probe.donor(), probe.map()))
                .toArray(double[][]::new),
            fit.values());
    int classes = table.design().classes().size();
    // A donor of the row's own class would change nothing on average.
    double worth =
        byMap.values().stream().mapToDouble(drop -> Math.max(0, drop)).sum()
            * (classes - 1)
            / classes;
    double weight = worth / (StatUtils.sumSq(sizes) / total);
    int count = electrodes.size();
    double[] all =
        drops(
            table,
            fit,
            IntStream.range(0, embedded.length)
                .mapToObj(
                    i ->
                        new Swap(
                            chosen.get(i / count).row(), chosen.get(i / count).map(), embedded[i]))
                .toList());
    List<double[]> drops = new ArrayList<>();
    for (int p = 0; p < chosen.size(); p++) {
      drops.add(MathArrays.scale(weight, Arrays.copyOfRange(all, p * count, (p + 1) * count)));
    }
    return drops;
  }

  /**
   * Every map of some held-out rows, with the drop when it takes the donor's whole embedding, which
   * is at hand.
   */
  private List<Probe> candidates(
      FeatureTable table, Split split, FoldFitter.Fit fit, boolean withinSubjects, Random random) {
    List<MapContent> contents = maps.bound().mapped();
    List<int[]> columns = contents.stream().map(map -> columns(table, map)).toList();
    List<Swap> swaps = new ArrayList<>();
    List<Integer> donors = new ArrayList<>();
    for (int row : Indices.evenly(split.test(), CANDIDATES)) {
      IntPredicate differs = other -> table.design().label(other) != table.design().label(row);
      int[] own = Arrays.stream(split.testedWith(table.design(), row)).filter(differs).toArray();
      int[] others =
          withinSubjects && own.length > 0
              ? own
              : Arrays.stream(split.train()).filter(differs).toArray();
      int donor = others[random.nextInt(others.length)];
      float[][] given = {fit.values().x()[donor]};
      for (int f = 0; f < contents.size(); f++) {
        swaps.add(new Swap(row, contents.get(f), Floats.columns(given, columns.get(f))[0]));
        donors.add(donor);
      }
    }
    double[] drops = drops(table, fit, swaps);
    return IntStream.range(0, drops.length)
        .mapToObj(i -> new Probe(swaps.get(i).row(), donors.get(i), swaps.get(i).map(), drops[i]))
        .toList();
  }

  /**
   * How far each swap lowers its row's margin. They are scored at once, since each call copies the
   * model.
   */
  private static double[] drops(FeatureTable table, FoldFitter.Fit fit, List<Swap> swaps) {
    List<Integer> plain = swaps.stream().map(Swap::row).distinct().toList();
    List<float[]> rows = new ArrayList<>(plain.stream().map(row -> fit.values().x()[row]).toList());
    Map<MapContent, int[]> columnsOf = new HashMap<>();
    for (Swap swap : swaps) {
      float[] row = fit.values().x()[swap.row()].clone();
      int[] columns = columnsOf.computeIfAbsent(swap.map(), map -> columns(table, map));
      for (int c = 0; c < columns.length; c++) {
        row[columns[c]] = swap.embedding()[c % swap.embedding().length];
      }
      rows.add(row);
    }
    double[][] scores =
        fit.models()
            .get(0)
            .scores(
                fit.prepared(
                    Stream.concat(plain.stream(), swaps.stream().map(Swap::row))
                        .mapToInt(row -> row)
                        .toArray(),
                    rows.toArray(float[][]::new)));
    double[] drops = new double[swaps.size()];
    for (int i = 0; i < drops.length; i++) {
      int row = swaps.get(i).row();
      int label = table.design().label(row);
      drops[i] =
          Model.score(scores[plain.indexOf(row)], label)
              - Model.score(scores[plain.size() + i], label);
    }
    return drops;
  }

  private static int[] columns(FeatureTable table, MapContent map) {
    List<Column> all = table.columns().all();
    String name = BoundPipeline.mapOf(map);
    return Indices.where(all.size(), c -> all.get(c).feature().equals(name));
  }
}
