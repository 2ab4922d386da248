package org.topofm.learn;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.topofm.core.Listener;
import org.topofm.core.math.Grids;
import org.topofm.core.math.Indices;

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

  /**
   * Fits on {@code training}, which are standardised. Tuning and calibration see inner folds of
   * them alone.
   */
  public Model fit(LabelledRows training, boolean calibrate, long seed, Listener listener) {
    List<Map<String, String>> grid = grid();
    Map<String, String> chosen = grid.get(0);
    List<LabelledRows.Inner> folds =
        grid.size() > 1 || calibrate ? training.split(innerFolds, seed) : List.of();
    if (folds.isEmpty() && (grid.size() > 1 || calibrate)) {
      listener.warn(
          name
              + ": a class has one training subject, too few for inner folds, so it is neither"
              + " tuned nor calibrated.");
    }
    if (grid.size() > 1) {
      int[] right = new int[grid.size()];
      for (int g = 0; g < grid.size(); g++) {
        for (LabelledRows.Inner fold : folds) {
          double[][] scores = fitWith(fold.train(), grid.get(g), seed).scores(fold.test().x());
          for (int r = 0; r < scores.length; r++) {
            right[g] += Model.predicted(scores[r]) == fold.test().labels()[r] ? 1 : 0;
          }
        }
      }
      chosen = grid.get(Indices.ofLargest(right.length, g -> right[g]));
    }
    Model model = fitWith(training, chosen, seed);
    return calibrate && !folds.isEmpty()
        ? Calibration.apply(model, folds, inner -> fitWith(inner, model.settings(), seed))
        : model;
  }

  private Model fitWith(LabelledRows training, Map<String, String> settings, long seed) {
    List<Scorer> scorers = new ArrayList<>();
    for (int target : training.targets()) {
      scorers.add(
          type.learner.fit(training, training.against(target), new Parameters(settings, seed)));
    }
    return new Model(scorers, settings, List.of());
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
