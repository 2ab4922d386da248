package org.topofm.model.evaluate;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.apache.commons.math3.util.MathArrays;
import org.topofm.core.Groups;
import org.topofm.model.learn.classifier.Model;

/** What is left of an evaluation's AUC where something else is held fixed. */
public final class Conditional {
  private Conditional() {}

  /**
   * The result if subjects are set only against those of their own stratum; empty if no stratum
   * holds two classes. Strata are scored as batches are: alone, and then averaged by their size.
   */
  public static Optional<Result> within(
      Predictions all, ToIntFunction<Prediction> stratum, long seed) {
    Map<List<Integer>, Integer> cells = new HashMap<>();
    List<Prediction> placed =
        all.predictions().stream()
            .map(
                each ->
                    each.inFold(
                        cells.computeIfAbsent(
                            List.of(stratum.applyAsInt(each), all.part(each)),
                            cell -> cells.size())))
            .toList();
    List<Prediction> mixed =
        Groups.inOrder(placed, each -> List.of(each.repeat(), each.fold())).values().stream()
            .filter(Predictions::mixed)
            .flatMap(List::stream)
            .toList();
    Evaluation strata = all.evaluation().byBatch();
    return Optional.of(new Predictions(strata, mixed))
        .filter(some -> !mixed.isEmpty())
        .map(some -> Intervals.of(some, strata.unit(), all.refitted(), seed));
  }

  /**
   * How far the first repeat's AUC falls once another evaluation's scores of the same trials are
   * regressed out of its own; NaN if the two share none.
   */
  public static double fallWithout(Predictions all, Predictions other) {
    Function<Prediction, List<?>> trial = each -> List.of(each.recording(), each.trial());
    Map<List<?>, double[]> theirs = new HashMap<>();
    Groups.inOrder(other.byRepeat().get(0).predictions(), trial)
        .forEach(
            (key, same) ->
                theirs.put(key, Model.mean(same.stream().map(Prediction::scores).toList())));
    List<Prediction> own =
        all.byRepeat().get(0).predictions().stream()
            .filter(each -> theirs.containsKey(trial.apply(each)))
            .toList();
    if (own.isEmpty()) {
      return Double.NaN;
    }
    Function<Prediction, double[]> beside = each -> requireNonNull(theirs.get(trial.apply(each)));
    double[] slopes = new double[own.get(0).scores().length];
    Arrays.setAll(
        slopes,
        s -> {
          SimpleRegression line = new SimpleRegression();
          own.forEach(each -> line.addData(beside.apply(each)[s], each.scores()[s]));
          return Double.isNaN(line.getSlope()) ? 0 : line.getSlope();
        });
    List<Prediction> left =
        own.stream()
            .map(
                each ->
                    each.with(
                        each.label(),
                        MathArrays.ebeSubtract(
                            each.scores(), MathArrays.ebeMultiply(slopes, beside.apply(each)))))
            .toList();
    return new Predictions(all.evaluation(), own).ofFirstRepeat(Metric.AUC)
        - new Predictions(all.evaluation(), left).ofFirstRepeat(Metric.AUC);
  }
}
