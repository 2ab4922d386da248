package org.topofm.network.train;

import java.util.List;
import org.deeplearning4j.nn.conf.CNN2DFormat;
import org.deeplearning4j.nn.conf.ComputationGraphConfiguration;
import org.deeplearning4j.nn.conf.ConvolutionMode;
import org.deeplearning4j.nn.conf.NeuralNetConfiguration;
import org.deeplearning4j.nn.conf.inputs.InputType;
import org.deeplearning4j.nn.conf.layers.ConvolutionLayer;
import org.deeplearning4j.nn.conf.layers.GlobalPoolingLayer;
import org.deeplearning4j.nn.conf.layers.PoolingType;
import org.deeplearning4j.nn.conf.layers.misc.FrozenLayer;
import org.deeplearning4j.nn.graph.ComputationGraph;
import org.deeplearning4j.nn.weights.WeightInit;
import org.nd4j.linalg.activations.Activation;
import org.nd4j.linalg.api.buffer.DataType;
import org.topofm.network.ResNet;
import org.topofm.network.ResNetLayer;
import org.topofm.network.engine.Nd4jOps;
import org.topofm.network.weights.Weights;

/**
 * The network as a graph of DL4J's own layers, for a user to train or extend. It takes channels
 * first, and values from 0 to 1.
 */
public final class StockGraph {
  private static final String INPUT = "input";
  private static final String SCALING = "scaling";

  private StockGraph() {}

  /**
   * {@code planes} is 3 for red, green and blue, or 1 for grey. A frozen first layer scales them as
   * the weights want.
   */
  public static ComputationGraph of(Weights weights, int planes) {
    ResNet net = weights.net();
    List<ResNetLayer> steps = net.steps();
    ComputationGraphConfiguration.GraphBuilder builder =
        new NeuralNetConfiguration.Builder()
            .dataType(DataType.FLOAT)
            .weightInit(WeightInit.ZERO)
            .convolutionMode(ConvolutionMode.Truncate)
            .graphBuilder()
            .addInputs(INPUT)
            .setInputTypes(InputType.convolutional(net.side(), net.side(), planes))
            .addLayer(
                SCALING,
                new FrozenLayer(
                    new ConvolutionLayer.Builder(1, 1)
                        .nIn(planes)
                        .nOut(3)
                        .activation(Activation.IDENTITY)
                        .build()),
                INPUT);
    for (ResNetLayer step : steps) {
      ResNetGraph.add(
          builder,
          step,
          step.equals(steps.get(0)) ? SCALING : step.input(),
          CNN2DFormat.NCHW,
          ConvolutionLayer.Builder::build);
    }
    ComputationGraph graph =
        new ComputationGraph(
            builder
                .addLayer(
                    ResNetGraph.POOL5,
                    new GlobalPoolingLayer.Builder(PoolingType.AVG).build(),
                    steps.get(steps.size() - 1).name())
                .setOutputs(ResNetGraph.POOL5)
                .build());
    graph.init();
    ResNetGraph.load(graph, net, steps);
    float[] gains = new float[3 * planes];
    float[] offsets = new float[3];
    for (int c = 0; c < 3; c++) {
      float[] levels = weights.scaling().table(c);
      offsets[c] = levels[0];
      gains[c * planes + (weights.scaling().bgr() ? 2 - c : c) % planes] = levels[255] - levels[0];
    }
    Nd4jOps.assign(graph.getLayer(SCALING).getParam("W"), gains);
    Nd4jOps.assign(graph.getLayer(SCALING).getParam("b"), offsets);
    return graph;
  }
}
