package org.topofm.network.engine;

import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.Optional;
import org.apache.commons.math3.util.MathArrays;
import org.topofm.core.math.Floats;

/**
 * How a layer's output for one picture becomes a row: each channel's mean over positions or tokens.
 *
 * @param positions how many values are averaged
 * @param channelsLast whether the channel is the fastest index
 */
record Pooling(int width, int positions, boolean channelsLast) {
  /**
   * The pooling of an output of this shape; empty if it holds no row for each of {@code batch}
   * pictures.
   */
  static Optional<Pooling> of(long[] shape, int batch, boolean planarInput) {
    long count = Arrays.stream(shape).reduce(1, (a, b) -> a * b);
    // With a batch of one, tokens may come before it, as in PyTorch's attention layers.
    boolean batched =
        shape.length > 1
            && (shape[0] == batch || (batch == 1 && shape.length == 3 && shape[1] == 1));
    if (!batched || shape.length > 4 || count == 0) {
      return Optional.empty();
    }
    // Pictures are square, so the two equal sides of a feature map are its height and width.
    boolean last =
        shape.length < 4 || (shape[1] == shape[2] && (shape[2] != shape[3] || !planarInput));
    int width = (int) shape[last ? shape.length - 1 : 1];
    return Optional.of(new Pooling(width, (int) (count / batch / width), last));
  }

  /** The row of the next picture in {@code values}. */
  float[] next(FloatBuffer values) {
    double[] sums = new double[width];
    float[] run = new float[channelsLast ? width : positions];
    for (int outer = 0; outer < (channelsLast ? positions : width); outer++) {
      values.get(run);
      for (int inner = 0; inner < run.length; inner++) {
        sums[channelsLast ? inner : outer] += run[inner];
      }
    }
    return Floats.narrow(MathArrays.scale(1.0 / positions, sums));
  }
}
