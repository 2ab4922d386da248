package org.topofm.model.pipeline;

import java.util.List;
import java.util.stream.Stream;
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
 * @param adjust the covariates that are taken out of the columns
 */
public record Learning(
    @Nullable ChannelRanking ranking,
    int cspPairs,
    List<String> adjust,
    Selection selection,
    List<Classifier> classifiers,
    ClassWeights classWeights,
    Calibration calibration) {
  /** One classifier with its defaults, on every column. */
  public static Learning plain(ClassifierType type, ClassWeights classWeights) {
    return new Learning(
        null,
        0,
        List.of(),
        Selection.NONE,
        List.of(Classifier.of(type)),
        classWeights,
        Calibration.NONE);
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
    return with(classifiers.subList(0, 1));
  }

  public Learning withInnerFolds(int folds) {
    return with(classifiers.stream().map(each -> each.withInnerFolds(folds)).toList());
  }

  private Learning with(List<Classifier> others) {
    return new Learning(ranking, cspPairs, adjust, selection, others, classWeights, calibration);
  }

  /** The same, adjusted for more covariates. */
  public Learning adjustedFor(List<String> more) {
    return new Learning(
        ranking,
        cspPairs,
        Stream.concat(adjust.stream(), more.stream()).toList(),
        selection,
        classifiers,
        classWeights,
        calibration);
  }

  /** The same predictions, with probabilities. */
  public Learning withProbabilities() {
    Calibration some = calibrated() ? calibration : Calibration.SLOPE;
    return new Learning(ranking, cspPairs, adjust, selection, classifiers, classWeights, some);
  }
}
