package org.topofm.result.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.topofm.core.Groups;
import org.topofm.core.math.Floats;
import org.topofm.core.math.Indices;
import org.topofm.feature.FeatureSets;
import org.topofm.feature.Units;
import org.topofm.input.cohort.Regressor;
import org.topofm.input.cohort.Traits;
import org.topofm.map.topomap.Norms;
import org.topofm.model.design.Design;
import org.topofm.model.evaluate.ClassContrast;
import org.topofm.model.learn.classifier.Model;
import org.topofm.model.learn.step.Adjustment;
import org.topofm.table.dataset.TableBuilder;
import org.topofm.table.extract.RecordingFeatures;

/**
 * Where the classes differ, over the main cohort's subjects.
 *
 * @param paired whether the effects are those within subjects
 * @param batched whether the cohort has batches, within which the test compares
 * @param adjusted the covariates that were taken out of the values
 * @param features the strongest first
 */
public record Differences(
    List<String> channels,
    boolean paired,
    boolean batched,
    List<String> adjusted,
    List<Feature> features) {
  /** Of scalp maps that an early release kept, or of none. */
  public static Differences untested(List<String> channels, List<Feature> features) {
    return new Differences(channels, false, false, List.of(), features);
  }

  /**
   * One feature, with a value a channel.
   *
   * @param means each class's mean over its subjects; geometric for a feature that is compared as
   *     its logarithm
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

  /** Tests the features that have a value at each channel, after taking some covariates out. */
  static Differences of(
      List<FeatureSets.Pick> picks,
      List<String> channels,
      List<RecordingFeatures> all,
      List<String> adjust,
      TableBuilder tables,
      long seed) {
    Design whole = tables.design(all);
    Design design = whole.only(whole.internal());
    Collection<List<Integer>> units =
        Groups.inOrder(
                Arrays.stream(design.all()).boxed().toList(),
                row -> List.of(design.member(row).group(), design.label(row)))
            .values();
    Design heads = design.only(units.stream().mapToInt(unit -> unit.get(0)).toArray());
    if (picks.isEmpty()
        || heads.classesAmong(heads.all()).cardinality() < design.classes().size()) {
      return untested(channels, List.of());
    }
    List<Regressor> regressors = tables.cohort().data().regressors(adjust);
    List<Compared> compared =
        picks.stream().map(pick -> Compared.of(pick, all, design, regressors, units)).toList();
    double[][] values =
        IntStream.range(0, units.size())
            .mapToObj(
                unit ->
                    compared.stream()
                        .flatMapToDouble(each -> Arrays.stream(each.means.get(unit)))
                        .toArray())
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
      DoubleUnaryOperator back =
          compared.get(features.size()).logarithmic ? Math::exp : value -> value;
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
    return new Differences(
        channels, contrast.paired(), design.batches().size() > 1, adjust, features);
  }

  /**
   * One feature as the classes are compared on it: for each subject and class, its mean at each
   * channel.
   */
  private record Compared(boolean logarithmic, List<double[]> means) {
    static Compared of(
        FeatureSets.Pick pick,
        List<RecordingFeatures> all,
        Design design,
        List<Regressor> regressors,
        Collection<List<Integer>> units) {
      double[][] raw =
          design.rows().stream()
              .map(row -> all.get(row.member().number()).rows(pick.feature())[row.segment()])
              .toArray(double[][]::new);
      // On a plain scale, one loud recording would outweigh all the others.
      boolean logarithmic =
          Norms.logarithmic(pick.feature())
              || (Units.multiplies(pick) && Stream.of(raw).allMatch(row -> StatUtils.min(row) > 0));
      double[][] scaled =
          logarithmic
              ? Stream.of(raw)
                  .map(row -> Arrays.stream(row).map(Norms::logarithm).toArray())
                  .toArray(double[][]::new)
              : raw;
      double[][] rows = regressors.isEmpty() ? scaled : adjusted(scaled, design, regressors);
      return new Compared(
          logarithmic,
          units.stream()
              .map(unit -> Model.mean(unit.stream().map(row -> rows[row]).toList()))
              .toList());
    }

    private static double[][] adjusted(double[][] rows, Design design, List<Regressor> regressors) {
      float[][] x = Stream.of(rows).map(Floats::narrow).toArray(float[][]::new);
      List<Traits> facts = design.facts(design.all());
      return Floats.widen(
          Adjustment.fit(regressors, x, facts, design.groups(design.all())).apply(x, facts));
    }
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
