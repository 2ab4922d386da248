package org.topofm.network.train;

import java.nio.FloatBuffer;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.deeplearning4j.nn.graph.ComputationGraph;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;
import org.topofm.core.math.Matrices;
import org.topofm.network.ResNet;
import org.topofm.network.Trainer;
import org.topofm.network.engine.Device;
import org.topofm.network.engine.Nd4jOps;

/** Trains on Deeplearning4j. */
final class Dl4jTrainer implements Trainer {
  private final Setup setup;
  private final ResNetGraph model;
  private final ComputationGraph graph;

  Dl4jTrainer(Setup setup) {
    this.setup = setup;
    model = new ResNetGraph(setup, Device.onGpu(), ResNetGraph.nativeLayers(setup));
    graph = model.graph();
  }

  @Override
  public void step(
      FloatBuffer inputs, int count, double learningRate, UnaryOperator<float[][]> loss) {
    Matrices.useThreads(setup.threads());
    // Setting the rate rebuilds the updater.
    if (!Objects.equals(graph.getLearningRate(ResNetGraph.HEAD), learningRate)) {
      graph.setLearningRate(learningRate);
    }
    model.loss().use(loss);
    try (INDArray unread = Nd4j.zeros(DataType.FLOAT, count, setup.outputs())) {
      graph.fit(new INDArray[] {model.input(inputs, count)}, new INDArray[] {unread});
    }
  }

  @Override
  public float[][] logits(FloatBuffer inputs, int count) {
    Matrices.useThreads(setup.threads());
    return graph.outputSingle(model.input(inputs, count)).toFloatMatrix();
  }

  @Override
  public State state() {
    return new State(
        graph.getIterationCount(),
        Nd4jOps.values(graph.params()),
        Nd4jOps.values(graph.getUpdater().getStateViewArray()));
  }

  @Override
  public void restore(State state) {
    Nd4jOps.assign(graph.params(), state.parameters());
    Nd4jOps.assign(graph.getUpdater().getStateViewArray(), state.optimiser());
    graph.getConfiguration().setIterationCount(state.steps());
  }

  @Override
  public ResNet net(float[] parameters) {
    Nd4jOps.assign(graph.params(), parameters);
    return model.net();
  }

  @Override
  public void close() {
    model.close();
  }
}
