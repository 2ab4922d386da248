package org.topofm.network.train;

import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.nd4j.linalg.activations.IActivation;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;
import org.nd4j.linalg.lossfunctions.impl.LossL2;

/** Lets DL4J take a loss's gradient from outside. It reads no labels, and keeps no score. */
final class ExternalLoss extends LossL2 {
  private static final long serialVersionUID = 1L;

  private transient UnaryOperator<float[][]> gradient = UnaryOperator.identity();

  void use(UnaryOperator<float[][]> next) {
    gradient = next;
  }

  @Override
  public double computeScore(
      INDArray labels,
      INDArray logits,
      IActivation identity,
      @Nullable INDArray mask,
      boolean average) {
    return 0;
  }

  @Override
  public INDArray computeGradient(
      INDArray labels, INDArray logits, IActivation identity, @Nullable INDArray mask) {
    return Nd4j.create(gradient.apply(logits.toFloatMatrix()));
  }
}
