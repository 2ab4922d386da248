package org.topofm.model.learn.classifier;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.topofm.core.Groups;
import org.topofm.core.Listener;
import org.topofm.core.math.Grids;
import org.topofm.core.math.Indices;
import org.topofm.model.learn.InnerFold;
import org.topofm.model.learn.LabelledRows;

/**
 * A classifier as a config gives it. A parameter with several values is searched in inner folds.
 *
 * @param name what the results call it
 */
public record Classifier(
    String name, ClassifierType type, Map<String, List<String>> parameters, int innerFolds) {
  public static final int INNER_FOLDS = 5;

  /** A type with its defaults. */
  public static Classifier of(ClassifierType type) {
    return new Classifier(type.key(), type, Map.of(), INNER_FOLDS);
  }

  public Classifier withInnerFolds(int folds) {
    return new Classifier(name, type, parameters, folds);
  }

  /**
   * Fits on standardised rows. The grid search, the threshold of balanced classes and the
   * calibration all come from inner folds of those rows.
   *
   * @param inner gives up to so many inner folds, or none
   */
  public Model fit(
      LabelledRows rows,
      Calibration calibration,
      IntFunction<List<InnerFold>> inner,
      long seed,
      Listener listener) {
    List<Parameters> grid =
        grid().stream().distinct().map(values -> new Parameters(values, seed)).toList();
    boolean shifted = rows.balanced() || calibration != Calibration.NONE;
    if (grid.size() == 1 && !shifted) {
      return fitWith(rows, grid.get(0), List.of());
    }
    List<InnerFold> folds = inner.apply(innerFolds);
    if (folds.isEmpty()) {
      listener.warn(
          name
              + ": a class has too few training subjects or trials for inner folds, so it is"
              + " neither tuned nor calibrated, and its threshold stays at 0.");
      return fitWith(rows, grid.get(0), List.of());
    }
    int[] tested =
        folds.stream().flatMapToInt(fold -> Arrays.stream(fold.held())).sorted().toArray();
    LabelledRows judges = rows.only(tested);
    List<double[][]> scores =
        Groups.inOrder(grid, Classifier::butCost).values().stream()
            .flatMap(alike -> heldOut(alike, folds, tested).stream())
            .toList();
    double[] merits = scores.stream().mapToDouble(each -> merit(judges, each)).toArray();
    int best = Indices.ofLargest(merits.length, g -> merits[g]);
    HeldOutScores held = HeldOutScores.of(judges, scores.get(best));
    return fitWith(
        rows, grid.get(best), shifted ? calibration.lines(held, rows.balanced()) : List.of());
  }

  /** The subjects' balanced accuracy or, where rows are not weighed, the count of right ones. */
  private static double merit(LabelledRows rows, double[][] scores) {
    if (rows.balanced()) {
      // Rounding lets equal merits tie, whatever the order of their sums.
      return Math.rint(1e9 * HeldOutScores.of(rows, scores).balancedAccuracy());
    }
    return Indices.where(rows.size(), r -> Model.predicted(scores[r]) == rows.labels()[r]).length;
  }

  /** The settings that decide the kernel matrix. */
  private static Map<String, String> butCost(Parameters given) {
    Map<String, String> values = new HashMap<>(given.values());
    values.remove("cost");
    return values;
  }

  /**
   * Under each of some settings, every tested row's scores from the inner fold that holds it out.
   */
  private List<double[][]> heldOut(List<Parameters> settings, List<InnerFold> folds, int[] tested) {
    List<double[][]> all = settings.stream().map(each -> new double[tested.length][]).toList();
    for (InnerFold fold : folds) {
      LabelledRows rows = fold.rows().get();
      for (int g = 0; g < settings.size(); g++) {
        Parameters given = settings.get(g);
        List<double[]> byTarget =
            Arrays.stream(rows.targets())
                .mapToObj(target -> type.learner.heldOut(rows, rows.against(target), given, fold))
                .toList();
        for (int i = 0; i < fold.held().length; i++) {
          int at = i;
          all.get(g)[Arrays.binarySearch(tested, fold.held()[i])] =
              byTarget.stream().mapToDouble(scores -> scores[at]).toArray();
        }
      }
    }
    return all;
  }

  private Model fitWith(LabelledRows rows, Parameters given, List<double[]> lines) {
    List<Scorer> scorers = new ArrayList<>();
    for (int target : rows.targets()) {
      scorers.add(type.learner.fit(rows, rows.against(target), given));
    }
    return new Model(scorers, given.values(), lines);
  }

  /**
   * Every combination of values. The cost changes fastest, so that fits in a row share their kernel
   * matrix.
   */
  private List<Map<String, String>> grid() {
    List<Map<String, String>> grid = List.of(type.defaults());
    for (String parameter :
        parameters.keySet().stream().sorted(Comparator.reverseOrder()).toList()) {
      grid = Grids.extend(grid, parameter, requireNonNull(parameters.get(parameter)));
    }
    return grid;
  }
}
