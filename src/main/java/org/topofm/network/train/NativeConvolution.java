package org.topofm.network.train;

import static java.util.Objects.requireNonNull;

import java.util.Collection;
import org.deeplearning4j.nn.api.Layer;
import org.deeplearning4j.nn.conf.CNN2DFormat;
import org.deeplearning4j.nn.conf.NeuralNetConfiguration;
import org.deeplearning4j.nn.conf.layers.ConvolutionLayer;
import org.deeplearning4j.nn.gradient.DefaultGradient;
import org.deeplearning4j.nn.gradient.Gradient;
import org.deeplearning4j.nn.workspace.ArrayType;
import org.deeplearning4j.nn.workspace.LayerWorkspaceMgr;
import org.deeplearning4j.optimize.api.TrainingListener;
import org.jspecify.annotations.Nullable;
import org.nd4j.common.primitives.Pair;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.api.ops.DynamicCustomOp;
import org.nd4j.linalg.factory.Nd4j;
import org.topofm.network.ResNetLayer;
import org.topofm.network.engine.Nd4jOps;

/**
 * DL4J's convolution layer with its arithmetic handed to ND4J's native operations, which oneDNN and
 * cuDNN implement. The stock layer converts layouts around each call and repeats the forward pass
 * when it goes back.
 */
final class NativeConvolution extends ConvolutionLayer {
  private static final long serialVersionUID = 1L;

  private final transient ResNetLayer step;
  private final boolean first;

  /** A {@code first} layer reads the graph's input, whose gradient nothing uses. */
  NativeConvolution(ConvolutionLayer.Builder builder, ResNetLayer step, boolean first) {
    super(builder);
    this.first = first;
    this.step = step;
  }

  @Override
  public Layer instantiate(
      NeuralNetConfiguration conf,
      Collection<TrainingListener> listeners,
      int index,
      INDArray parameters,
      boolean initialise,
      DataType type) {
    Running layer = new Running(conf, type, step, first, getCnn2dDataFormat() == CNN2DFormat.NCHW);
    layer.setListeners(listeners);
    layer.setIndex(index);
    layer.setParamsViewArray(parameters);
    layer.setParamTable(initializer().init(conf, parameters, false));
    return layer;
  }

  private static final class Running
      extends org.deeplearning4j.nn.layers.convolution.ConvolutionLayer {
    private static final long serialVersionUID = 1L;

    private final transient ResNetLayer step;
    private final boolean first;
    private final boolean planar;
    private transient @Nullable INDArray output;

    Running(
        NeuralNetConfiguration conf,
        DataType type,
        ResNetLayer step,
        boolean first,
        boolean planar) {
      super(conf, type);
      this.planar = planar;
      this.first = first;
      this.step = step;
    }

    @Override
    public INDArray activate(boolean training, LayerWorkspaceMgr memory) {
      INDArray result =
          memory.createUninitialized(
              ArrayType.ACTIVATIONS,
              DataType.FLOAT,
              ResNetGraph.shape(input.size(0), step.outputs(), step.side(), planar),
              'c');
      Nd4j.exec(
          Nd4jOps.convolution(
              "conv2d",
              step,
              planar,
              new INDArray[] {dense(input), getParam("W"), flat(getParam("b"))},
              result));
      if (step.rectifiedAtOnce()) {
        Nd4j.exec(Nd4jOps.relu(result));
      }
      output = result;
      return result;
    }

    @Override
    public Pair<Gradient, INDArray> backpropGradient(INDArray epsilon, LayerWorkspaceMgr memory) {
      INDArray delta = dense(epsilon);
      if (step.rectifiedAtOnce()) {
        Nd4j.exec(
            DynamicCustomOp.builder("relu_bp")
                .addInputs(requireNonNull(output), delta)
                .addOutputs(delta)
                .build());
      }
      INDArray back =
          memory.createUninitialized(ArrayType.ACTIVATION_GRAD, DataType.FLOAT, input.shape(), 'c');
      INDArray weights = requireNonNull(gradientViews.get("W"));
      INDArray bias = requireNonNull(gradientViews.get("b"));
      if ((first || ConvolutionGradient.reaches(step)) && !planar) {
        ConvolutionGradient backward = new ConvolutionGradient(step, memory);
        if (!first) {
          backward.ofInput(getParam("W"), delta, back);
        }
        backward.ofKernels(dense(input), delta, weights);
        backward.ofBias(delta, bias);
      } else {
        Nd4j.exec(
            Nd4jOps.convolution(
                "conv2d_bp",
                step,
                planar,
                new INDArray[] {dense(input), getParam("W"), flat(getParam("b")), delta},
                back,
                weights,
                flat(bias)));
      }
      Gradient gradient = new DefaultGradient();
      gradient.setGradientFor("b", bias);
      gradient.setGradientFor("W", weights, 'c');
      return new Pair<>(gradient, back);
    }

    private static INDArray flat(INDArray vector) {
      return vector.reshape(vector.length());
    }

    private static INDArray dense(INDArray array) {
      return array.ordering() == 'c'
              && org.nd4j.linalg.api.shape.Shape.hasDefaultStridesForShape(array)
          ? array
          : array.dup('c');
    }
  }
}
