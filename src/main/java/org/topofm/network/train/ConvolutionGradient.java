package org.topofm.network.train;

import java.nio.FloatBuffer;
import org.deeplearning4j.nn.workspace.ArrayType;
import org.deeplearning4j.nn.workspace.LayerWorkspaceMgr;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.api.ops.DynamicCustomOp;
import org.nd4j.linalg.factory.Nd4j;
import org.topofm.core.math.Matrices;
import org.topofm.network.ResNetLayer;
import org.topofm.network.engine.Nd4jOps;

/**
 * A convolution's backward pass on a CPU, as a forward convolution and a matrix product. For {@code
 * conv2d_bp} on 3x3 kernels of stride 1, oneDNN picks a Winograd kernel that is several times
 * slower.
 */
record ConvolutionGradient(ResNetLayer step, LayerWorkspaceMgr memory) {
  private static final int TAPS = 9;

  /** Patches are gathered for as many images at a time as fit in this many floats. */
  private static final int PATCH_FLOATS = 1 << 22;

  /** Whether {@link #ofInput} handles a step; the other two handle any. */
  static boolean reaches(ResNetLayer step) {
    return step.kernel() == 3 && step.stride() == 1;
  }

  /**
   * The gradient of the input: {@code delta} convolved with the kernels turned round, inputs and
   * outputs swapped.
   */
  void ofInput(INDArray kernels, INDArray delta, INDArray into) {
    int inputs = step.inputs();
    INDArray turned = scratch(3, 3, step.outputs(), inputs);
    FloatBuffer from = Matrices.forReading(kernels);
    FloatBuffer to = Matrices.forWriting(turned);
    float[] kernel = new float[TAPS * inputs];
    float[] tap = new float[inputs];
    for (int o = 0; o < step.outputs(); o++) {
      from.get(kernel);
      for (int t = 0; t < TAPS; t++) {
        for (int i = 0; i < inputs; i++) {
          tap[i] = kernel[i * TAPS + t];
        }
        to.put(((TAPS - 1 - t) * step.outputs() + o) * inputs, tap);
      }
    }
    Nd4j.exec(
        Nd4jOps.convolution(
            "conv2d", step, false, Nd4jOps.WEIGHTS_HWIO, new INDArray[] {delta, turned}, into));
  }

  /** The gradient of the kernels: {@code delta} times the input's patches. */
  void ofKernels(INDArray input, INDArray delta, INDArray into) {
    int cells = step.side() * step.side();
    int taps = step.kernel() * step.kernel();
    int width = taps * step.inputs();
    int count = (int) input.size(0);
    int part = Math.min(count, Math.max(1, PATCH_FLOATS / (cells * width)));
    INDArray patches = scratch(part, step.side(), step.side(), width);
    INDArray sums = scratch(step.outputs(), width);
    for (int from = 0; from < count; from += part) {
      int to = Math.min(count, from + part);
      gather(Matrices.forReading(input), from, to, Matrices.forWriting(patches));
      Nd4j.exec(
          DynamicCustomOp.builder("matmul")
              .addInputs(
                  Nd4jOps.images(delta, from, to).reshape(-1, step.outputs()),
                  Nd4jOps.images(patches, 0, to - from).reshape(-1, width))
              .addOutputs(sums)
              .addIntegerArguments(1, 0, 0)
              .addFloatingPointArguments(1.0, from == 0 ? 0.0 : 1.0)
              .build());
    }
    FloatBuffer byTap = Matrices.forReading(sums);
    FloatBuffer byInput = Matrices.forWriting(into);
    float[] row = new float[width];
    float[] kernel = new float[width];
    for (int o = 0; o < step.outputs(); o++) {
      byTap.get(row);
      for (int t = 0; t < taps; t++) {
        for (int i = 0; i < step.inputs(); i++) {
          kernel[i * taps + t] = row[t * step.inputs() + i];
        }
      }
      byInput.put(kernel);
    }
  }

  /** The gradient of the bias: {@code delta} summed over every cell. */
  void ofBias(INDArray delta, INDArray into) {
    FloatBuffer values = Matrices.forReading(delta);
    float[] cell = new float[step.outputs()];
    float[] sums = new float[step.outputs()];
    while (values.hasRemaining()) {
      values.get(cell);
      for (int o = 0; o < sums.length; o++) {
        sums[o] += cell[o];
      }
    }
    Matrices.forWriting(into).put(sums);
  }

  /** Writes the window under each output cell, with zeros beyond the edge. */
  private void gather(FloatBuffer input, int from, int to, FloatBuffer patches) {
    int side = step.side();
    int wide = step.inputSide();
    int k = step.kernel();
    int inputs = step.inputs();
    float[] zeros = new float[k * inputs];
    for (int cell = from * side * side, at = 0; cell < to * side * side; cell++) {
      int left = cell % side * step.stride() - k / 2;
      int first = Math.max(0, left);
      int count = Math.min(wide, left + k) - first;
      for (int row = 0; row < k; row++, at += k * inputs) {
        int y = cell / side % side * step.stride() - k / 2 + row;
        boolean inside = y >= 0 && y < wide;
        if (!inside || count < k) {
          patches.put(at, zeros);
        }
        if (inside) {
          patches.put(
              at + (first - left) * inputs,
              input,
              ((cell / (side * side) * wide + y) * wide + first) * inputs,
              count * inputs);
        }
      }
    }
  }

  private INDArray scratch(long... shape) {
    return memory.createUninitialized(ArrayType.BP_WORKING_MEM, DataType.FLOAT, shape, 'c');
  }
}
