package org.topofm.report;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.topofm.core.math.Floats;
import org.topofm.core.math.Matrices;
import org.topofm.core.math.Seeds;
import org.topofm.dataset.FeatureTable;
import org.topofm.extract.BoundInputs;
import org.topofm.extract.RecordingFeatures;
import org.topofm.feature.ChannelSet;
import org.topofm.feature.FeatureSets;
import org.topofm.learn.Model;
import org.topofm.learn.Standardisation;
import org.topofm.montage.Layout;
import org.topofm.study.Lab;
import org.topofm.topomap.MapOptions;
import smile.math.MathEx;

/**
 * Summaries of a cohort for the report's pictures. They describe all the data, and nothing is
 * scored on them.
 */
public final class Views {
  private static final int MOST_POINTS = 1200;
  private static final int MOST_MAPS = 32;

  private Views() {}

  /**
   * For the features of the source with the most maps: each class's mean map, with every subject
   * weighing the same, and one real map.
   */
  public static List<ReportContent.FeatureMaps> maps(Lab lab, List<BoundInputs> sources) {
    BoundInputs source =
        Collections.max(sources, Comparator.comparingInt(each -> drawable(each).size()));
    List<RecordingFeatures> all =
        lab.extract(source).stream().filter(extracted -> extracted.kept().length > 0).toList();
    return drawable(source).stream()
        .limit(MOST_MAPS)
        .map(
            feature -> {
              List<double[][]> means = new ArrayList<>();
              List<double[][]> samples = new ArrayList<>();
              for (String label : lab.roster().classes()) {
                Map<String, List<double[]>> bySubject = new LinkedHashMap<>();
                all.stream()
                    .filter(extracted -> extracted.entry().id().label().equals(label))
                    .forEach(
                        extracted -> {
                          double[][] scaled = source.extractor().scaled(extracted, feature);
                          Arrays.stream(extracted.kept())
                              .forEach(
                                  segment ->
                                      bySubject
                                          .computeIfAbsent(
                                              extracted.entry().id().subject(),
                                              name -> new ArrayList<>())
                                          .add(scaled[segment]));
                        });
                means.add(
                    source
                        .extractor()
                        .grid(Model.mean(bySubject.values().stream().map(Model::mean).toList())));
                samples.add(source.extractor().grid(bySubject.values().iterator().next().get(0)));
              }
              Layout layout = source.pipeline().maps().layout();
              return new ReportContent.FeatureMaps(
                  feature,
                  layout.placed(source.extractor().recipe().channels()).stream()
                      .collect(
                          Collectors.toMap(
                              name -> name, name -> requireNonNull(layout.cells().get(name)))),
                  means,
                  samples);
            })
        .toList();
  }

  /** The first two principal components of an even sample of the standardised rows. */
  public static ReportContent.Projection projection(String pipeline, FeatureTable data) {
    int total = data.rows().size();
    int count = Math.min(MOST_POINTS, total);
    int[] rows = IntStream.range(0, count).map(i -> (int) ((long) i * total / count)).toArray();
    float[][] raw = Floats.rows(data.x(), rows);
    float[][] z =
        Standardisation.standardising(raw, IntStream.range(0, raw[0].length).toArray()).apply(raw);
    double[][] gram = Floats.widen(Matrices.gram(z));
    double[] first = component(gram);
    double[] second = component(gram);
    return new ReportContent.Projection(
        pipeline,
        IntStream.range(0, count)
            .mapToObj(
                i ->
                    new ReportContent.Point(
                        data.rows().member(rows[i]).subject(),
                        data.rows().member(rows[i]).label(),
                        (float) first[i],
                        (float) second[i]))
            .toList());
  }

  /** Finds the leading component by power iteration, and takes it out of {@code gram}. */
  private static double[] component(double[][] gram) {
    double[] vector = Seeds.random(0).doubles(gram.length).toArray();
    double size = 1;
    for (int round = 0; round < 60; round++) {
      double[] before = vector;
      vector = Arrays.stream(gram).mapToDouble(row -> MathEx.dot(row, before)).toArray();
      size = Math.max(1e-30, MathEx.norm(vector));
      MathEx.scale(1 / size, vector);
    }
    MathEx.scale(Math.sqrt(size), vector);
    for (int i = 0; i < gram.length; i++) {
      MathEx.axpy(-vector[i], vector, gram[i]);
    }
    return vector;
  }

  private static List<String> drawable(BoundInputs source) {
    MapOptions maps = source.pipeline().maps();
    return maps.layout().placed(source.extractor().recipe().channels()).size() < 2
        ? List.of()
        : source.extractor().picks().stream()
            .filter(pick -> pick.set() instanceof ChannelSet)
            .map(FeatureSets.Pick::feature)
            .filter(feature -> maps.canScale(feature))
            .distinct()
            .toList();
  }
}
