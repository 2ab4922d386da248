package org.topofm.network.train;

import java.util.Collections;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import org.deeplearning4j.nn.conf.CNN2DFormat;
import org.deeplearning4j.nn.conf.ComputationGraphConfiguration;
import org.deeplearning4j.nn.conf.ConvolutionMode;
import org.deeplearning4j.nn.conf.NeuralNetConfiguration;
import org.deeplearning4j.nn.conf.graph.ElementWiseVertex;
import org.deeplearning4j.nn.conf.inputs.InputType;
import org.deeplearning4j.nn.conf.layers.ActivationLayer;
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
import org.nd4j.linalg.lossfunctions.impl.LossMCXENT;
import org.topofm.core.math.Floats;
import org.topofm.core.math.Matrices;
import org.topofm.network.ResNet;
import org.topofm.network.ResNetLayer;
import org.topofm.network.engine.Device;
import org.topofm.network.engine.Nd4jOps;

/**
 * The network, from some stage on, as a DL4J {@link ComputationGraph} with a new softmax head. On a
 * CPU it is NHWC. On a GPU it is NCHW, the only layout whose gradients ND4J hands to cuDNN.
 */
final class ResNetGraph implements AutoCloseable {
  static final String POOL5 = "pool5";

  private final ResNet base;
  private final List<ResNetLayer> steps;
  private final boolean planar;
  private final ComputationGraph graph;

  /** A graph with several heads, each with an output for each class. */
  ResNetGraph(ResNet base, TuningOptions options, float[] classWeights, int heads) {
    this(base, options, classWeights, heads, Device.onGpu(), nativeLayers(base, options));
  }

  static BiFunction<ConvolutionLayer.Builder, ResNetLayer, ConvolutionLayer> nativeLayers(
      ResNet base, TuningOptions options) {
    String input = base.steps(options.firstTrained(), ResNetLayer.STAGES).get(0).input();
    return (builder, step) -> new NativeConvolution(builder, step, step.input().equals(input));
  }

  /** A graph whose convolutions come from {@code layers}. */
  ResNetGraph(
      ResNet base,
      TuningOptions options,
      float[] classWeights,
      int heads,
      boolean planar,
      BiFunction<ConvolutionLayer.Builder, ResNetLayer, ConvolutionLayer> layers) {
    Matrices.useThreads(1);
    // DL4J would otherwise write a report into the working folder when memory runs out.
    CrashReportingUtil.crashDumpsEnabled(false);
    this.base = base;
    this.planar = planar;
    this.steps = base.steps(options.firstTrained(), ResNetLayer.STAGES);
    ResNetLayer first = steps.get(0);
    ComputationGraphConfiguration.GraphBuilder builder =
        new NeuralNetConfiguration.Builder()
            .dataType(DataType.FLOAT)
            .weightInit(WeightInit.ZERO)
            .weightDecay(options.weightDecay())
            .updater(
                options.optimiser().equals("adam")
                    ? new Adam(options.learningRate())
                    : new Nesterovs(options.learningRate(), 0.9))
            .convolutionMode(ConvolutionMode.Truncate)
            .graphBuilder()
            .addInputs(first.input())
            .setInputTypes(
                InputType.convolutional(
                    first.inputSide(), first.inputSide(), first.inputs(), format()));
    steps.forEach(step -> add(builder, step, layers));
    builder
        .addLayer(
            POOL5,
            new GlobalPoolingLayer.Builder(PoolingType.AVG)
                .poolingDimensions(planar ? 2 : 1, planar ? 3 : 2)
                .build(),
            steps.get(steps.size() - 1).name())
        .addLayer(
            "head",
            new OutputLayer.Builder(loss(classWeights, heads))
                .nIn(base.width())
                .nOut(heads * classWeights.length)
                .activation(Activation.SOFTMAX)
                .build(),
            POOL5)
        .setOutputs("head");
    graph = new ComputationGraph(builder.build());
    graph.init();
    for (ResNetLayer step : ResNet.convolutions(steps)) {
      Nd4jOps.assign(parameter(step, "W"), base.kernel(step).weights());
      Nd4jOps.assign(parameter(step, "b"), base.kernel(step).bias());
    }
  }

  private static LossMCXENT loss(float[] classWeights, int heads) {
    float[] weights = Floats.join(Collections.nCopies(heads, new float[][] {classWeights}))[0];
    return heads == 1
        ? new LossMCXENT(Nd4jOps.array(weights, 1, weights.length))
        : new HeadLoss(weights, classWeights.length);
  }

  ComputationGraph graph() {
    return graph;
  }

  static long[] shape(long count, int channels, int side, boolean planar) {
    return planar
        ? new long[] {count, channels, side, side}
        : new long[] {count, side, side, channels};
  }

  /** Some pictures' input, from their values in NHWC order. */
  INDArray input(float[] values, int count) {
    ResNetLayer first = steps.get(0);
    int channels = first.inputs();
    int cells = first.inputSide() * first.inputSide();
    float[] ordered = planar ? new float[values.length] : values;
    for (int i = 0; planar && i < values.length; i++) {
      ordered[(i / (cells * channels) * channels + i % channels) * cells + i / channels % cells] =
          values[i];
    }
    return Nd4jOps.array(ordered, shape(count, channels, first.inputSide(), planar));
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
                            Nd4jOps.values(parameter(step, "W")),
                            Nd4jOps.values(parameter(step, "b"))))));
  }

  @Override
  public void close() {
    graph.close();
    Nd4j.getWorkspaceManager().destroyAllWorkspacesForCurrentThread();
  }

  private INDArray parameter(ResNetLayer step, String name) {
    return graph.getLayer(layerName(step)).getParam(name);
  }

  /** A step that takes several vertices gives its name to the last. */
  private static String layerName(ResNetLayer step) {
    return step.relu() && !step.rectifiedAtOnce() ? step.name() + ".raw" : step.name();
  }

  private void add(
      ComputationGraphConfiguration.GraphBuilder builder,
      ResNetLayer step,
      BiFunction<ConvolutionLayer.Builder, ResNetLayer, ConvolutionLayer> layers) {
    int[] kernel = {step.kernel(), step.kernel()};
    int[] stride = {step.stride(), step.stride()};
    // Explicit padding, because DL4J's Same mode pads unevenly where PyTorch does not.
    int[] padding = {step.kernel() / 2, step.kernel() / 2};
    String last = layerName(step);
    builder.addLayer(
        last,
        step.pool()
            ? new SubsamplingLayer.Builder(PoolingType.MAX, kernel, stride, padding)
                .dataFormat(format())
                .build()
            : layers.apply(
                new ConvolutionLayer.Builder(kernel, stride, padding)
                    .nIn(step.inputs())
                    .nOut(step.outputs())
                    .dataFormat(format())
                    .activation(step.rectifiedAtOnce() ? Activation.RELU : Activation.IDENTITY),
                step),
        step.input());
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
