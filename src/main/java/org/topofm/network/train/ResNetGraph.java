package org.topofm.network.train;

import java.nio.FloatBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.deeplearning4j.nn.conf.CNN2DFormat;
import org.deeplearning4j.nn.conf.ComputationGraphConfiguration;
import org.deeplearning4j.nn.conf.ConvolutionMode;
import org.deeplearning4j.nn.conf.NeuralNetConfiguration;
import org.deeplearning4j.nn.conf.graph.ElementWiseVertex;
import org.deeplearning4j.nn.conf.inputs.InputType;
import org.deeplearning4j.nn.conf.layers.ActivationLayer;
import org.deeplearning4j.nn.conf.layers.BaseLayer;
import org.deeplearning4j.nn.conf.layers.ConvolutionLayer;
import org.deeplearning4j.nn.conf.layers.GlobalPoolingLayer;
import org.deeplearning4j.nn.conf.layers.OutputLayer;
import org.deeplearning4j.nn.conf.layers.PoolingType;
import org.deeplearning4j.nn.conf.layers.SubsamplingLayer;
import org.deeplearning4j.nn.graph.ComputationGraph;
import org.deeplearning4j.nn.weights.WeightInit;
import org.deeplearning4j.util.CrashReportingUtil;
import org.nd4j.linalg.activations.Activation;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;
import org.nd4j.linalg.learning.config.Adam;
import org.nd4j.linalg.learning.config.Nesterovs;
import org.topofm.core.math.Floats;
import org.topofm.core.math.Matrices;
import org.topofm.network.ResNet;
import org.topofm.network.ResNetLayer;
import org.topofm.network.Trainer;
import org.topofm.network.engine.Nd4jOps;

/**
 * The network, from some stage on, as a DL4J {@link ComputationGraph} with a new linear head. On a
 * CPU it is NHWC. On a GPU it is NCHW, the only layout whose gradients ND4J hands to cuDNN.
 */
final class ResNetGraph implements AutoCloseable {
  static final String POOL5 = "pool5";
  static final String HEAD = "head";

  private final ResNet base;
  private final List<ResNetLayer> steps;
  private final boolean planar;

  private final double weightDecay;

  private final ComputationGraph graph;
  private final ExternalLoss loss = new ExternalLoss();
  private final Map<String, INDArray> inputs = new HashMap<>();

  static BiFunction<ConvolutionLayer.Builder, ResNetLayer, ConvolutionLayer> nativeLayers(
      Trainer.Setup setup) {
    String input = setup.layers().get(0).input();
    return (builder, step) -> new NativeConvolution(builder, step, step.input().equals(input));
  }

  /** A graph whose convolutions come from {@code layers}. */
  ResNetGraph(
      Trainer.Setup setup,
      boolean planar,
      BiFunction<ConvolutionLayer.Builder, ResNetLayer, ConvolutionLayer> layers) {
    Matrices.useThreads(1);
    // DL4J would otherwise write a report into the working folder when memory runs out.
    CrashReportingUtil.crashDumpsEnabled(false);
    this.base = setup.net();
    this.planar = planar;
    this.weightDecay = setup.weightDecay();
    this.steps = setup.layers();
    ResNetLayer first = steps.get(0);
    ComputationGraphConfiguration.GraphBuilder builder =
        new NeuralNetConfiguration.Builder()
            .dataType(DataType.FLOAT)
            .weightInit(WeightInit.ZERO)
            .miniBatch(false)
            .updater(
                setup.adam()
                    ? new Adam(0, Trainer.MOMENTUM, Trainer.ADAM_DECAY, Trainer.ADAM_EPSILON)
                    : new Nesterovs(0, Trainer.MOMENTUM))
            .convolutionMode(ConvolutionMode.Truncate)
            .graphBuilder()
            .addInputs(first.input())
            .setInputTypes(
                InputType.convolutional(
                    first.inputSide(), first.inputSide(), first.inputs(), format()));
    steps.forEach(
        step ->
            add(
                builder,
                step,
                step.input(),
                format(),
                layer -> layers.apply(decaying(layer), step)));
    builder
        .addLayer(
            POOL5,
            new GlobalPoolingLayer.Builder(PoolingType.AVG)
                .poolingDimensions(planar ? 2 : 1, planar ? 3 : 2)
                .build(),
            steps.get(steps.size() - 1).name())
        .addLayer(
            HEAD,
            decaying(new OutputLayer.Builder(loss))
                .nIn(base.channels())
                .nOut(setup.outputs())
                .activation(Activation.IDENTITY)
                .build(),
            POOL5)
        .setOutputs(HEAD);
    graph = new ComputationGraph(builder.build());
    graph.init();
    load(graph, base, steps);
  }

  /** Gives a graph the parameters of some steps. */
  static void load(ComputationGraph graph, ResNet net, List<ResNetLayer> steps) {
    for (ResNetLayer step : ResNet.convolutions(steps)) {
      Nd4jOps.assign(parameter(graph, step, "W"), net.kernel(step).weights());
      Nd4jOps.assign(parameter(graph, step, "b"), net.kernel(step).bias());
    }
  }

  /** Each layer is given the weight decay, as DL4J applies the whole network's twice. */
  private <B extends BaseLayer.Builder<B>> B decaying(B layer) {
    layer.weightDecay(weightDecay);
    return layer;
  }

  ExternalLoss loss() {
    return loss;
  }

  ComputationGraph graph() {
    return graph;
  }

  static long[] shape(long count, int channels, int side, boolean planar) {
    return planar
        ? new long[] {count, channels, side, side}
        : new long[] {count, side, side, channels};
  }

  /** Some pictures' input, from their values in NHWC order. The next call writes over it. */
  INDArray input(FloatBuffer values, int count) {
    INDArray given = array(count, false);
    Matrices.forWriting(given).put(values.duplicate());
    return planar ? array(count, true).assign(given.permute(0, 3, 1, 2)) : given;
  }

  private INDArray array(int count, boolean channelsFirst) {
    ResNetLayer first = steps.get(0);
    return inputs.computeIfAbsent(
        channelsFirst + " " + count,
        key ->
            Nd4j.createUninitialized(
                DataType.FLOAT, shape(count, first.inputs(), first.inputSide(), channelsFirst)));
  }

  private CNN2DFormat format() {
    return planar ? CNN2DFormat.NCHW : CNN2DFormat.NHWC;
  }

  /** The whole network with this graph's present weights, ready for an inference engine. */
  ResNet net() {
    return base.with(
            ResNet.convolutions(steps).stream()
                .collect(
                    Collectors.toMap(
                        ResNetLayer::name,
                        step ->
                            new ResNet.Kernel(
                                Nd4jOps.values(parameter(graph, step, "W")),
                                Nd4jOps.values(parameter(graph, step, "b"))))))
        .withHead(
            new ResNet.Kernel(
                Floats.flatten(
                    Floats.transpose(graph.getLayer(HEAD).getParam("W").toFloatMatrix())),
                Nd4jOps.values(graph.getLayer(HEAD).getParam("b"))));
  }

  @Override
  public void close() {
    graph.close();
    inputs.values().forEach(INDArray::close);
    Nd4j.getWorkspaceManager().destroyAllWorkspacesForCurrentThread();
  }

  private static INDArray parameter(ComputationGraph graph, ResNetLayer step, String name) {
    return graph.getLayer(layerName(step)).getParam(name);
  }

  /** A step that takes several vertices gives its name to the last. */
  private static String layerName(ResNetLayer step) {
    return step.relu() && !step.rectifiedAtOnce() ? step.name() + ".raw" : step.name();
  }

  /** Adds a step that takes the vertex {@code input}. {@code finish} builds its convolution. */
  static void add(
      ComputationGraphConfiguration.GraphBuilder builder,
      ResNetLayer step,
      String input,
      CNN2DFormat format,
      Function<ConvolutionLayer.Builder, ConvolutionLayer> finish) {
    int[] kernel = {step.kernel(), step.kernel()};
    int[] stride = {step.stride(), step.stride()};
    // Explicit padding, because DL4J's Same mode pads unevenly where PyTorch does not.
    int[] padding = {step.kernel() / 2, step.kernel() / 2};
    String last = layerName(step);
    builder.addLayer(
        last,
        step.pool()
            ? new SubsamplingLayer.Builder(PoolingType.MAX, kernel, stride, padding)
                .dataFormat(format)
                .build()
            : finish.apply(
                new ConvolutionLayer.Builder(kernel, stride, padding)
                    .nIn(step.inputs())
                    .nOut(step.outputs())
                    .dataFormat(format)
                    .activation(step.rectifiedAtOnce() ? Activation.RELU : Activation.IDENTITY)),
        input);
    if (step.residual() != null) {
      builder.addVertex(
          step.name() + ".sum",
          new ElementWiseVertex(ElementWiseVertex.Op.Add),
          last,
          step.residual());
      last = step.name() + ".sum";
    }
    if (!last.equals(step.name())) {
      builder.addLayer(step.name(), new ActivationLayer(Activation.RELU), last);
    }
  }
}
