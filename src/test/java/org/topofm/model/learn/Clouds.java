package org.topofm.model.learn;

import java.util.Random;
import java.util.stream.IntStream;
import org.topofm.core.math.Floats;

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
    return new LabelledRows(
        x,
        IntStream.range(0, rows).map(r -> r % classes).toArray(),
        IntStream.range(0, rows).toArray(),
        classes);
  }
}
