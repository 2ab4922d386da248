package org.topofm.network.gemm;

import static org.topofm.network.gemm.Transform.NARROW;
import static org.topofm.network.gemm.Transform.WIDE;

import java.util.Arrays;
import org.topofm.core.math.Gemm;
import org.topofm.core.math.NativeFloats;
import org.topofm.network.ResNet;
import org.topofm.network.ResNetLayer;

/**
 * A 3x3 convolution by Winograd's F(4x4, 3x3) (Lavin and Gray, 2016). A tile of 6x6 inputs is
 * transformed, each of its 36 points takes one matrix product over the channels, and the products
 * are transformed into 4x4 outputs. That takes a quarter of the multiplications.
 */
final class WinogradConvolution extends Convolution {
  private static final int POINTS = WIDE * WIDE;
  private static final int FEWEST_ROWS = 128;

  /** The tiles along one side. */
  private final int across;

  WinogradConvolution(ResNetLayer layer, ResNet.Kernel kernel, int batch) {
    super(layer, kernel.bias(), batch);
    across = (layer.side() + NARROW - 1) / NARROW;
    int size = layer.inputs() * layer.outputs();
    int side = layer.kernel();
    float[][][] taps = new float[side][side][size];
    for (int o = 0, at = 0; o < layer.outputs(); o++) {
      for (int c = 0; c < layer.inputs(); c++) {
        for (int tap = 0; tap < side * side; tap++) {
          taps[tap % side][tap / side][c * layer.outputs() + o] = kernel.weights()[at++];
        }
      }
    }
    spread(
        Transform.KERNEL,
        taps,
        size,
        new float[side + 1][size],
        weights.reserve((long) POINTS * size),
        0,
        size);
  }

  @Override
  void run(float[][] input, float[][] output, int count, Scratch scratch) {
    int in = count * layer.inputs();
    int out = count * layer.outputs();
    // A product should have about as many rows as the weights have, or reading those would
    // dominate.
    int group =
        Math.min(across * across, (Math.max(FEWEST_ROWS, layer.inputs()) + count - 1) / count);
    scratch.factors.reserve((long) POINTS * group * in);
    scratch.products.reserve((long) POINTS * group * out);
    for (int first = 0; first < across * across; first += group) {
      int tiles = Math.min(group, across * across - first);
      for (int t = 0; t < tiles; t++) {
        spread(
            Transform.INPUT,
            tile(input, first + t, scratch.zeros(in)),
            in,
            scratch.arrays("row", WIDE + 1, in),
            scratch.factors,
            t * in,
            tiles * in);
      }
      for (long point = 0; point < POINTS; point++) {
        Gemm.multiply(
            new Gemm.Matrix(scratch.factors, point * tiles * in, tiles * count, layer.inputs()),
            new Gemm.Matrix(
                weights, point * layer.inputs() * layer.outputs(), layer.inputs(), layer.outputs()),
            scratch.products,
            point * tiles * out);
      }
      for (int t = 0; t < tiles; t++) {
        collect(scratch, t * out, tiles * out, out, output, first + t);
      }
    }
  }

  /** The pixels that a tile sees, as {@code [column][row]}. */
  private float[][][] tile(float[][] input, int number, float[] zeros) {
    int side = layer.side();
    float[][][] pixels = new float[WIDE][WIDE][];
    for (int point = 0; point < POINTS; point++) {
      int y = number / across * NARROW + point / WIDE - 1;
      int x = number % across * NARROW + point % WIDE - 1;
      pixels[point % WIDE][point / WIDE] =
          y < 0 || x < 0 || y >= side || x >= side ? zeros : input[y * side + x];
    }
    return pixels;
  }

  /**
   * Transforms a square of arrays along its columns and then its rows, and writes the 36 points.
   *
   * @param work an array for each column, and one more
   * @param stride how far apart the points lie in {@code target}
   */
  private static void spread(
      Transform transform,
      float[][][] columns,
      int length,
      float[][] work,
      NativeFloats target,
      int at,
      int stride) {
    float[] point = work[columns.length];
    for (int i = 0; i < WIDE; i++) {
      for (int c = 0; c < columns.length; c++) {
        transform.apply(i, columns[c], work[c], length);
      }
      for (int j = 0; j < WIDE; j++) {
        transform.apply(j, work, point, length);
        target.put(at + (i * WIDE + j) * stride, point, 0, length);
      }
    }
  }

  /** Transforms one tile's products into those of its outputs that lie inside the picture. */
  private void collect(
      Scratch scratch, int at, int stride, int length, float[][] output, int number) {
    int top = number / across * NARROW;
    int left = number % across * NARROW;
    int rows = Math.min(NARROW, layer.side() - top);
    float[][] column = scratch.arrays("row", WIDE + 1, length);
    float[][] halves = scratch.arrays("halves", NARROW * WIDE, length);
    for (int j = 0; j < WIDE; j++) {
      for (int i = 0; i < WIDE; i++) {
        scratch.products.get(at + (i * WIDE + j) * stride, column[i], 0, length);
      }
      for (int y = 0; y < rows; y++) {
        Transform.OUTPUT.apply(y, column, halves[y * WIDE + j], length);
      }
    }
    float[] sums = column[WIDE];
    for (int y = 0; y < rows; y++) {
      float[][] row = Arrays.copyOfRange(halves, y * WIDE, (y + 1) * WIDE);
      for (int x = 0; x < Math.min(NARROW, layer.side() - left); x++) {
        Transform.OUTPUT.apply(x, row, sums, length);
        finish(sums, output[(top + y) * layer.side() + left + x], length);
      }
    }
  }
}
