package org.topofm.network.gemm;

import org.topofm.core.math.Gemm;
import org.topofm.network.ResNet;
import org.topofm.network.ResNetLayer;

/** A convolution as one matrix product, of a row for each output pixel and picture (im2col). */
final class DirectConvolution extends Convolution {
  /** About how many rows one product takes. */
  private static final int ROWS = 256;

  private final int taps;

  DirectConvolution(ResNetLayer layer, ResNet.Kernel kernel, int batch) {
    super(layer, kernel.bias(), batch);
    taps = layer.kernel() * layer.kernel();
    float[] given = kernel.weights();
    float[] byTap = new float[given.length];
    for (int o = 0, at = 0; o < layer.outputs(); o++) {
      for (int c = 0; c < layer.inputs(); c++) {
        for (int tap = 0; tap < taps; tap++) {
          byTap[(tap * layer.inputs() + c) * layer.outputs() + o] = given[at++];
        }
      }
    }
    weights.reserve(byTap.length).put(0, byTap, 0, byTap.length);
  }

  @Override
  void run(float[][] input, float[][] output, int count, Scratch scratch) {
    int width = taps * layer.inputs();
    int length = count * layer.outputs();
    int group = Math.max(1, ROWS / count);
    scratch.factors.reserve((long) group * count * width);
    scratch.products.reserve((long) group * length);
    float[] sums = scratch.array("sums", length);
    for (int first = 0; first < output.length; first += group) {
      int pixels = Math.min(group, output.length - first);
      for (int p = 0; p < pixels; p++) {
        gather(input, first + p, count, scratch, p * count * width);
      }
      Gemm.multiply(
          new Gemm.Matrix(scratch.factors, 0, pixels * count, width),
          new Gemm.Matrix(weights, 0, width, layer.outputs()),
          scratch.products,
          0);
      for (int p = 0; p < pixels; p++) {
        scratch.products.get(p * length, sums, 0, length);
        finish(sums, output[first + p], length);
      }
    }
  }

  /**
   * Writes the rows of one output pixel: for each picture, the channels of each input pixel that it
   * sees.
   */
  private void gather(float[][] input, int pixel, int count, Scratch scratch, int at) {
    int channels = layer.inputs();
    int side = layer.inputSide();
    for (int tap = 0; tap < taps; tap++) {
      int y = pixel / layer.side() * layer.stride() + tap / layer.kernel() - layer.kernel() / 2;
      int x = pixel % layer.side() * layer.stride() + tap % layer.kernel() - layer.kernel() / 2;
      float[] seen =
          y < 0 || x < 0 || y >= side || x >= side
              ? scratch.zeros(count * channels)
              : input[y * side + x];
      for (int picture = 0; picture < count; picture++) {
        scratch.factors.put(
            at + (picture * taps + tap) * channels, seen, picture * channels, channels);
      }
    }
  }
}
