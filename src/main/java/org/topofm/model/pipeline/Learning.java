package org.topofm.model.pipeline;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.topofm.model.learn.ClassWeights;
import org.topofm.model.learn.classifier.Calibration;
import org.topofm.model.learn.classifier.Classifier;
import org.topofm.model.learn.classifier.ClassifierType;
import org.topofm.model.learn.step.ChannelRanking;
import org.topofm.model.learn.step.Selection;

/**
 * What a pipeline fits to its table.
 *
 * @param cspPairs how many common spatial patterns are taken at each end; 0 for no such step
 */
public record Learning(
    @Nullable ChannelRanking ranking,
    int cspPairs,
    Selection selection,
    List<Classifier> classifiers,
    ClassWeights classWeights,
    Calibration calibration) {
  /** One classifier with its defaults, on every column. */
  public static Learning plain(ClassifierType type, ClassWeights classWeights) {
    return new Learning(
        null, 0, Selection.NONE, List.of(Classifier.of(type)), classWeights, Calibration.NONE);
  }

  public boolean selects() {
    return selection.method() != Selection.Method.NONE;
  }

  /** Whether the scores are log-odds. */
  public boolean calibrated() {
    return calibration != Calibration.NONE;
  }

  /** The same with its first classifier alone. */
  Learning first() {
    return new Learning(
        ranking, cspPairs, selection, classifiers.subList(0, 1), classWeights, calibration);
  }

  /** The same predictions, with probabilities. */
  public Learning withProbabilities() {
    Calibration some = calibrated() ? calibration : Calibration.SLOPE;
    return new Learning(ranking, cspPairs, selection, classifiers, classWeights, some);
  }
}
