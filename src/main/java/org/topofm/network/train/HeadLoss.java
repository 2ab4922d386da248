package org.topofm.network.train;

import org.jspecify.annotations.Nullable;
import org.nd4j.linalg.activations.IActivation;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;
import org.nd4j.linalg.lossfunctions.impl.LossMCXENT;
import org.topofm.network.engine.Nd4jOps;

/**
 * Cross-entropy for a network with a head for each feature. The outputs are the heads' classes side
 * by side, and a picture's softmax runs over its own head's alone.
 */
final class HeadLoss extends LossMCXENT {
  private static final long serialVersionUID = 1L;

  /** Taken from the other heads' outputs, it leaves them no probability and no gradient. */
  private static final double SILENCE = 1e4;

  private final int classes;

  /** {@code weights} has one for each output. */
  HeadLoss(float[] weights, int classes) {
    super(Nd4jOps.array(weights, 1, weights.length));
    this.classes = classes;
  }

  @Override
  public double computeScore(
      INDArray labels,
      INDArray outputs,
      IActivation softmax,
      @Nullable INDArray mask,
      boolean average) {
    return super.computeScore(labels, withinHead(labels, outputs), softmax, mask, average);
  }

  @Override
  public INDArray computeGradient(
      INDArray labels, INDArray outputs, IActivation softmax, @Nullable INDArray mask) {
    return super.computeGradient(labels, withinHead(labels, outputs), softmax, mask);
  }

  private INDArray withinHead(INDArray labels, INDArray outputs) {
    int[] truth = labels.argMax(1).toIntVector();
    float[][] values = outputs.toFloatMatrix();
    for (int i = 0; i < values.length; i++) {
      for (int output = 0; output < values[i].length; output++) {
        values[i][output] -= (float) (output / classes == truth[i] / classes ? 0 : SILENCE);
      }
    }
    return Nd4j.create(values);
  }
}
