package org.topofm.result.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.topofm.core.Groups;
import org.topofm.core.math.Indices;
import org.topofm.feature.FeatureSets;
import org.topofm.feature.Units;
import org.topofm.map.topomap.Norms;
import org.topofm.model.design.Design;
import org.topofm.model.design.Row;
import org.topofm.model.evaluate.ClassContrast;
import org.topofm.model.learn.classifier.Model;
import org.topofm.table.dataset.TableBuilder;
import org.topofm.table.extract.RecordingFeatures;

/**
 * Where the classes differ, over the main cohort's subjects.
 *
 * @param paired whether the effects are those within subjects
 * @param features the strongest first
 */
public record Differences(List<String> channels, boolean paired, List<Feature> features) {
  /**
   * One feature, with a value a channel.
   *
   * @param means each class's mean over its subjects; geometric for a feature that spans orders of
   *     magnitude
   * @param contrasts none in a study of an earlier release, which kept no subject's values
   */
  public record Feature(
      String name, String unit, List<double[]> means, List<ClassContrast.Contrast> contrasts) {
    double leastP() {
      return contrasts.stream()
          .flatMapToDouble(each -> Arrays.stream(each.p()))
          .filter(Double::isFinite)
          .min()
          .orElse(1);
    }

    double largestEffect() {
      return contrasts.stream()
          .flatMapToDouble(each -> Arrays.stream(each.effects()))
          .map(Math::abs)
          .max()
          .orElse(0);
    }
  }

  /** Tests the features that have a value at each channel. */
  static Differences of(
      List<FeatureSets.Pick> picks,
      List<String> channels,
      List<RecordingFeatures> all,
      TableBuilder tables,
      long seed) {
    Design design = tables.design(all);
    Collection<List<Integer>> units =
        Groups.inOrder(
                Arrays.stream(design.internal()).boxed().toList(),
                row -> List.of(design.member(row).group(), design.label(row)))
            .values();
    Design heads = design.only(units.stream().mapToInt(unit -> unit.get(0)).toArray());
    if (picks.isEmpty()
        || heads.classesAmong(heads.all()).cardinality() < design.classes().size()) {
      return new Differences(channels, false, List.of());
    }
    double[][] values =
        units.stream()
            .map(unit -> means(picks, all, unit.stream().map(design.rows()::get).toList()))
            .toArray(double[][]::new);
    ClassContrast contrast = new ClassContrast(heads, values);
    List<ClassContrast.Contrast> results = contrast.test(seed, tables.workspace().workers());
    List<double[]> byClass =
        heads.by(heads::label, heads.all()).stream()
            .map(rows -> Model.mean(Arrays.stream(rows).mapToObj(u -> values[u]).toList()))
            .toList();
    List<Feature> features = new ArrayList<>();
    for (FeatureSets.Pick pick : picks) {
      int from = features.size() * channels.size();
      UnaryOperator<double[]> part = row -> Arrays.copyOfRange(row, from, from + channels.size());
      DoubleUnaryOperator back = Norms.logarithmic(pick.feature()) ? Math::exp : value -> value;
      features.add(
          new Feature(
              pick.feature(),
              Units.of(pick, tables.cohort().profiles().unit()),
              byClass.stream()
                  .map(row -> Arrays.stream(part.apply(row)).map(back).toArray())
                  .toList(),
              results.stream()
                  .map(
                      each ->
                          new ClassContrast.Contrast(
                              each.label(), part.apply(each.effects()), part.apply(each.p())))
                  .toList()));
    }
    features.sort(
        Comparator.comparingDouble(Feature::leastP)
            .thenComparingDouble(each -> -each.largestEffect()));
    return new Differences(channels, contrast.paired(), features);
  }

  /** The mean of every feature at every channel, over one subject's segments of one class. */
  private static double[] means(
      List<FeatureSets.Pick> picks, List<RecordingFeatures> all, List<Row> segments) {
    DoubleStream.Builder means = DoubleStream.builder();
    for (FeatureSets.Pick pick : picks) {
      DoubleUnaryOperator scale =
          Norms.logarithmic(pick.feature()) ? Norms::logarithm : value -> value;
      Stream<double[]> rows =
          segments.stream()
              .map(row -> all.get(row.member().number()).rows(pick.feature())[row.segment()]);
      Arrays.stream(Model.mean(rows.map(row -> Arrays.stream(row).map(scale).toArray()).toList()))
          .forEach(means);
    }
    return means.build().toArray();
  }

  /** The channels at which a contrast survives the correction. */
  public List<String> marked(ClassContrast.Contrast contrast) {
    return Arrays.stream(
            Indices.where(channels.size(), c -> contrast.p()[c] <= ClassContrast.LEVEL))
        .mapToObj(channels::get)
        .toList();
  }

  /** The channels at which any of a feature's contrasts does. */
  public List<String> marked(Feature feature) {
    return feature.contrasts.stream().flatMap(each -> marked(each).stream()).distinct().toList();
  }
}
