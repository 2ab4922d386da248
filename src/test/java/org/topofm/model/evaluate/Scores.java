package org.topofm.model.evaluate;

import java.util.Collections;
import java.util.Random;
import java.util.stream.IntStream;
import org.topofm.input.cohort.Level;

/** Made-up predictions for the tests of statistics. */
public final class Scores {
  public static final Evaluation EVALUATION =
      new Evaluation(
          "p",
          "c",
          Protocol.of(ProtocolKind.SUBJECT_KFOLD),
          Level.SUBJECT,
          false,
          false,
          Evaluation.Kind.HANDCRAFTED,
          "",
          "",
          false);

  private Scores() {}

  /** One of a resting recording. */
  public static Prediction of(int fold, String subject, int label, double[] scores) {
    return new Prediction(0, fold, subject, subject + "-" + label, "", 0, label, scores, 0, 0);
  }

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
                        of(
                            0,
                            "s" + s,
                            s % 2,
                            new double[] {random.nextGaussian() + (s % 2 == 0 ? -shift : shift)}))
                        .stream())
            .toList());
  }
}
