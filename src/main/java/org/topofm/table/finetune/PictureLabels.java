package org.topofm.table.finetune;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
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
 * @param setAside the groups that the user holds out for validation; with none, some are drawn
 */
public record PictureLabels(
    List<String> classes, int[] labels, int[] groups, int features, Set<Integer> setAside) {
  /** Splits some pictures into training and validation, by whole groups, and weighs each side. */
  Lesson lesson(int[] pictures, TuningOptions options, long seed) {
    boolean[] held = setAside.isEmpty() ? drawn(pictures, options, seed) : chosen(pictures);
    int[] train = Folds.side(pictures, held, false);
    int[] validation = Folds.side(pictures, held, true);
    ClassWeights rule = options.balanced() ? ClassWeights.BALANCED : ClassWeights.NONE;
    double[] weights = new double[labels.length];
    for (int[] side : List.of(train, validation)) {
      double[] ofSide = rule.of(Indices.pick(labels, side), Indices.pick(groups, side));
      IntStream.range(0, side.length).forEach(i -> weights[side[i]] = ofSide[i]);
    }
    return new Lesson(labels, weights, classes.size(), features, train, validation);
  }

  private boolean[] drawn(int[] pictures, TuningOptions options, long seed) {
    List<boolean[]> folds =
        hasEveryClass(pictures)
            ? Folds.inner(
                Indices.pick(labels, pictures),
                Indices.pick(groups, pictures),
                (int) Math.round(1 / options.validation()),
                seed)
            : List.of();
    if (folds.isEmpty()) {
      throw new BadInputException(
          "finetune",
          "a class has fewer than two subjects, so none can be held out for validation",
          "give every class two subjects or more");
    }
    return folds.get(0);
  }

  private boolean[] chosen(int[] pictures) {
    boolean[] held = new boolean[pictures.length];
    IntStream.range(0, held.length).forEach(i -> held[i] = setAside.contains(groups[pictures[i]]));
    if (!hasEveryClass(Folds.side(pictures, held, true))
        || !hasEveryClass(Folds.side(pictures, held, false))) {
      throw new BadInputException(
          "finetune",
          "the subjects of the validation folder, or the other subjects, lack a class",
          "give both some subjects of every class, under names of their own; or give the training"
              + " folder alone as --data");
    }
    return held;
  }

  private boolean hasEveryClass(int[] pictures) {
    return Arrays.stream(Indices.pick(labels, pictures)).distinct().count() == classes.size();
  }
}
