package org.topofm.table.finetune;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.topofm.core.BadInputException;
import org.topofm.core.math.Indices;
import org.topofm.model.learn.ClassWeights;
import org.topofm.model.learn.Folds;
import org.topofm.network.train.Lesson;
import org.topofm.network.train.TuningOptions;

/**
 * The class and the group of subjects of each picture.
 *
 * @param features how many features take turns among the pictures
 */
public record PictureLabels(List<String> classes, int[] labels, int[] groups, int features) {
  /** Splits some pictures into training and validation, by whole groups, and weighs each side. */
  Lesson lesson(int[] pictures, TuningOptions options, long seed) {
    int[] theirs = Indices.pick(labels, pictures);
    List<boolean[]> folds =
        Arrays.stream(theirs).distinct().count() < classes.size()
            ? List.of()
            : Folds.inner(
                theirs,
                Indices.pick(groups, pictures),
                (int) Math.round(1 / options.validation()),
                seed);
    if (folds.isEmpty()) {
      throw new BadInputException(
          "finetune",
          "a class has fewer than two subjects, so none can be held out for validation",
          "give every class two subjects or more");
    }
    int[] train = Folds.side(pictures, folds.get(0), false);
    int[] validation = Folds.side(pictures, folds.get(0), true);
    ClassWeights rule = options.balanced() ? ClassWeights.BALANCED : ClassWeights.NONE;
    double[] weights = new double[labels.length];
    for (int[] side : List.of(train, validation)) {
      double[] ofSide = rule.of(Indices.pick(labels, side), Indices.pick(groups, side));
      IntStream.range(0, side.length).forEach(i -> weights[side[i]] = ofSide[i]);
    }
    return new Lesson(labels, weights, classes.size(), features, train, validation);
  }
}
