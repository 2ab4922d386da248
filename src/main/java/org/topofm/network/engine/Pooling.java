package org.topofm.network.engine;

import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.util.MathArrays;
import org.topofm.core.BadInputException;
import org.topofm.core.math.Floats;
import org.topofm.network.ResNet;

/**
 * How a layer's output for one picture becomes a row: each channel's mean over positions or tokens,
 * or over each part of the picture in turn.
 *
 * @param positions how many values are averaged
 * @param channelsLast whether the channel is the fastest index
 * @param parts how many parts a side; they overlap where they do not divide it, as in PyTorch's
 *     adaptive pooling
 */
public record Pooling(int channels, int positions, boolean channelsLast, int parts) {
  /** The pooling of a ResNet's output. */
  public static Pooling of(ResNet net, boolean channelsLast) {
    return new Pooling(
        net.channels(), net.outputSide() * net.outputSide(), channelsLast, net.pooling());
  }

  /** Refuses more parts than an output of this height has rows. */
  static void requireRoom(int parts, long height) {
    if (parts > height) {
      throw new BadInputException(
          "pooling " + parts,
          "the layer's output is " + height + " wide, so it has no " + parts + " parts a side",
          "lower the pooling, read an earlier stage or layer, or draw larger maps");
    }
  }

  Pooling in(int others) {
    return new Pooling(channels, positions, channelsLast, others);
  }

  /** The length of a row. */
  int width() {
    return channels * parts * parts;
  }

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
    return Optional.of(new Pooling(width, (int) (count / batch / width), last, 1));
  }

  /** The row of the next picture in {@code values}. */
  public float[] next(FloatBuffer values) {
    float[] all = new float[channels * positions];
    values.get(all);
    int side = (int) Math.round(Math.sqrt(positions));
    float[][] means = new float[parts * parts][];
    Arrays.setAll(
        means,
        part ->
            mean(
                all,
                parts == 1
                    ? IntStream.range(0, positions).toArray()
                    : span(part / parts, side)
                        .flatMap(y -> span(part % parts, side).map(x -> y * side + x))
                        .toArray()));
    return Floats.flatten(means);
  }

  private IntStream span(int part, int side) {
    return IntStream.range(part * side / parts, ((part + 1) * side + parts - 1) / parts);
  }

  private float[] mean(float[] all, int[] places) {
    double[] sums = new double[channels];
    int step = channelsLast ? 1 : positions;
    for (int place : places) {
      int first = channelsLast ? place * channels : place;
      for (int c = 0; c < channels; c++) {
        sums[c] += all[first + c * step];
      }
    }
    return Floats.narrow(MathArrays.scale(1.0 / places.length, sums));
  }

  /** The row of each picture's output. */
  public float[][] rows(float[][] outputs) {
    return Stream.of(outputs).map(FloatBuffer::wrap).map(this::next).toArray(float[][]::new);
  }
}
