package org.topofm.model.learn;

import java.util.Random;
import java.util.stream.IntStream;
import org.topofm.core.Listener;
import org.topofm.core.math.Floats;
import org.topofm.model.learn.classifier.Calibration;
import org.topofm.model.learn.classifier.Classifier;
import org.topofm.model.learn.classifier.Model;

/** Rows for the tests of learners. */
public final class Clouds {
  private Clouds() {}

  /** Gaussian clouds: class k is shifted along column k, and the other columns are noise. */
  public static LabelledRows of(int rows, int columns, int classes, double shift, long seed) {
    Random random = new Random(seed);
    float[][] x =
        IntStream.range(0, rows)
            .mapToObj(
                r ->
                    Floats.narrow(
                        IntStream.range(0, columns)
                            .mapToDouble(
                                c -> random.nextGaussian() + (c == r % classes ? shift : 0))
                            .toArray()))
            .toArray(float[][]::new);
    return rows(
        x,
        IntStream.range(0, rows).map(r -> r % classes).toArray(),
        IntStream.range(0, rows).toArray(),
        classes);
  }

  /** Rows of equal weight, whose inner folds keep each subject's together. */
  public static LabelledRows rows(float[][] x, int[] labels, int[] subjects, int classes) {
    return new LabelledRows(
        x,
        labels,
        subjects,
        classes,
        ClassWeights.NONE,
        new LabelledRows.Units(subjects, subjects));
  }

  /** Fits a classifier, with inner folds of the rows as they are. */
  public static Model fit(
      Classifier classifier, LabelledRows rows, Calibration calibration, long seed) {
    return classifier.fit(rows, calibration, count -> rows.folds(count, seed), seed, Listener.LOG);
  }
}
