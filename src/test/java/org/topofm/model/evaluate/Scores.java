package org.topofm.model.evaluate;

import java.util.Collections;
import java.util.Random;
import java.util.stream.IntStream;

/** Made-up predictions for the tests of statistics. */
public final class Scores {
  public static final Evaluation EVALUATION =
      new Evaluation(
          "p",
          "c",
          "subject-kfold",
          true,
          true,
          false,
          false,
          Evaluation.Kind.HANDCRAFTED,
          "",
          "",
          false,
          false);

  private Scores() {}

  /** Each of 80 subjects scores N(+-shift, 1), and its segments all repeat that score. */
  public static Predictions simulated(Random random, double shift, int segments) {
    return new Predictions(
        EVALUATION,
        IntStream.range(0, 80)
            .boxed()
            .flatMap(
                s ->
                    Collections.nCopies(
                        segments,
                        new Prediction(
                            0,
                            0,
                            "s" + s,
                            "",
                            "",
                            0,
                            s % 2,
                            new double[] {random.nextGaussian() + (s % 2 == 0 ? -shift : shift)}))
                        .stream())
            .toList());
  }
}
