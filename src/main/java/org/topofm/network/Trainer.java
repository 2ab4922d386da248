package org.topofm.network;

import java.nio.FloatBuffer;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * A backend's part of fine-tuning: a network with a new linear head, and its optimiser. The loss,
 * the epochs and the checkpoints are {@code FineTuner}'s. Inputs are direct buffers in NHWC order.
 */
public interface Trainer extends AutoCloseable {
  /** Nesterov's momentum, and the decay of Adam's first moment. */
  double MOMENTUM = 0.9;

  /** The decay of Adam's second moment. */
  double ADAM_DECAY = 0.999;

  double ADAM_EPSILON = 1e-8;

  /**
   * What trains, and how. The head starts at zero.
   *
   * @param firstStage the earlier stages are frozen, and an input is their output
   * @param outputs the head's width
   * @param adam Adam, or else SGD with Nesterov's momentum
   * @param weightDecay each step takes this times the learning rate from every weight but the
   *     biases
   * @param threads how many a step may use on a CPU
   */
  record Setup(
      ResNet net, int firstStage, int outputs, boolean adam, double weightDecay, int threads) {
    public List<ResNetLayer> layers() {
      return net.steps(firstStage, ResNetLayer.STAGES);
    }
  }

  /** The parameters and the optimiser's moments after some steps, in the backend's own order. */
  record State(int steps, float[] parameters, float[] optimiser) {}

  /** Takes one step on {@code count} inputs. {@code loss} gives its gradient for their logits. */
  void step(FloatBuffer inputs, int count, double learningRate, UnaryOperator<float[][]> loss);

  /** The head's outputs for {@code count} inputs. */
  float[][] logits(FloatBuffer inputs, int count);

  State state();

  void restore(State state);

  /** Takes the parameters of an earlier state, and gives the whole network with its head. */
  ResNet net(float[] parameters);

  @Override
  void close();
}
