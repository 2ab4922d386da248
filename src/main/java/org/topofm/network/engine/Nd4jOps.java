package org.topofm.network.engine;

import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.api.ops.DynamicCustomOp;
import org.nd4j.linalg.factory.Nd4j;
import org.nd4j.linalg.indexing.NDArrayIndex;
import org.topofm.core.math.Matrices;
import org.topofm.network.ResNetLayer;

/**
 * The ND4J operations that inference and training share. Activations are NHWC, which oneDNN takes
 * without a reorder, unless they are said to be planar.
 */
public final class Nd4jOps {
  public static final int WEIGHTS_HWIO = 0;

  private static final int NCHW = 0;
  private static final int NHWC = 1;
  private static final int WEIGHTS_OIHW = 1;

  private Nd4jOps() {}

  /** A convolution ({@code conv2d}) or its gradient ({@code conv2d_bp}) with a step's geometry. */
  public static DynamicCustomOp convolution(
      String op, ResNetLayer step, boolean planar, INDArray[] inputs, INDArray... outputs) {
    return convolution(op, step, planar, WEIGHTS_OIHW, inputs, outputs);
  }

  public static DynamicCustomOp convolution(
      String op,
      ResNetLayer step,
      boolean planar,
      int weightFormat,
      INDArray[] inputs,
      INDArray... outputs) {
    int k = step.kernel();
    return DynamicCustomOp.builder(op)
        .addInputs(inputs)
        .addOutputs(outputs)
        .addIntegerArguments(
            k,
            k,
            step.stride(),
            step.stride(),
            k / 2,
            k / 2,
            1,
            1,
            0,
            planar ? NCHW : NHWC,
            weightFormat)
        .build();
  }

  static DynamicCustomOp maxPool(INDArray input, INDArray output) {
    return DynamicCustomOp.builder("maxpool2d")
        .addInputs(input)
        .addOutputs(output)
        .addIntegerArguments(3, 3, 2, 2, 1, 1, 1, 1, 0, 0, NHWC)
        .build();
  }

  public static DynamicCustomOp relu(INDArray values) {
    return DynamicCustomOp.builder("relu")
        .addInputs(values)
        .addOutputs(values)
        .addFloatingPointArguments(0.0)
        .build();
  }

  public static INDArray array(float[] values, long... shape) {
    INDArray array = Nd4j.createUninitialized(DataType.FLOAT, shape);
    Matrices.forWriting(array).put(values);
    return array;
  }

  /** Sets an array, which may be a view, to values in row-major order. */
  public static void assign(INDArray target, float[] values) {
    try (INDArray source = array(values, target.shape())) {
      target.assign(source);
    }
  }

  /** An array's values in row-major order. */
  public static float[] values(INDArray array) {
    try (INDArray copy = array.dup('c').detach()) {
      float[] values = new float[(int) copy.length()];
      Matrices.forReading(copy).get(values);
      return values;
    }
  }

  /** The images {@code from} to {@code to - 1} of a batch, as a view. */
  public static INDArray images(INDArray batch, int from, int to) {
    return to - from == batch.size(0)
        ? batch
        : batch.get(
            NDArrayIndex.interval(from, to),
            NDArrayIndex.all(),
            NDArrayIndex.all(),
            NDArrayIndex.all());
  }
}
