package org.topofm.network.gemm;

import org.topofm.core.math.Loops;
import org.topofm.core.math.NativeFloats;
import org.topofm.network.ResNet;
import org.topofm.network.ResNetLayer;

/**
 * One layer after the stem. Its input and output are {@code [pixel][picture x channel]}, so every
 * step but the matrix product is a loop over long arrays with one index, which the JIT vectorises.
 */
abstract class Convolution implements AutoCloseable {
  final ResNetLayer layer;
  final NativeFloats weights = new NativeFloats();

  /** The bias, once for each picture of a batch. */
  private final float[] bias;

  Convolution(ResNetLayer layer, float[] bias, int batch) {
    this.layer = layer;
    this.bias = new float[batch * bias.length];
    for (int at = 0; at < this.bias.length; at += bias.length) {
      System.arraycopy(bias, 0, this.bias, at, bias.length);
    }
  }

  /** The layer's shape alone picks its method, so a result never depends on a timing. */
  static Convolution of(ResNetLayer layer, ResNet.Kernel kernel, int batch) {
    return layer.stride() == 1 && layer.side() > 2
        ? new WinogradConvolution(layer, kernel, batch)
        : new DirectConvolution(layer, kernel, batch);
  }

  /** Convolves {@code count} pictures. If the layer has a shortcut, {@code output} holds it. */
  abstract void run(float[][] input, float[][] output, int count, Scratch scratch);

  /** Turns one pixel's sums into its output: adds the bias and the shortcut, and rectifies. */
  final void finish(float[] sums, float[] output, int length) {
    if (layer.residual() != null) {
      Loops.add(sums, 1, output, length);
    }
    Loops.sumAtLeast(output, sums, bias, layer.relu() ? 0 : Float.NEGATIVE_INFINITY, length);
  }

  @Override
  public void close() {
    weights.close();
  }
}
