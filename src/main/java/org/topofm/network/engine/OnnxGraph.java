package org.topofm.network.engine;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import onnx.Onnx;
import org.nd4j.shade.protobuf.ByteString;
import org.topofm.core.io.Npy;
import org.topofm.core.math.Floats;
import org.topofm.network.ResNet;
import org.topofm.network.ResNetLayer;
import org.topofm.network.weights.Card;

/** Assembles an ONNX model of operator set 13 whose input is a batch of NCHW images. */
final class OnnxGraph {

  static final String LOGITS = "logits";

  private final Onnx.GraphProto.Builder graph = Onnx.GraphProto.newBuilder().setName("resnet");
  private int constants;

  OnnxGraph(int side) {
    graph.addInput(value(ResNetLayer.INPUT, 3, side, side));
  }

  /** The float32 network. With {@code probe}, every layer's output is an output too. */
  static OnnxGraph of(ResNet net, boolean probe) {
    OnnxGraph graph = new OnnxGraph(net.side());
    String last = ResNetLayer.INPUT;
    Map<String, String> outputs = new HashMap<>(Map.of(last, last));
    for (ResNetLayer step : net.steps()) {
      String input = requireNonNull(outputs.get(step.input()));
      last =
          step.pool()
              ? graph.window("MaxPool", step, input)
              : graph.window(
                  "Conv",
                  step,
                  input,
                  graph.floats(net.kernel(step).weights(), step.shape()),
                  graph.floats(net.kernel(step).bias(), step.outputs()));
      if (probe) {
        graph.expose(last, step);
      }
      if (step.residual() != null) {
        last =
            graph.node(
                "Add", step.name() + ".sum", last, requireNonNull(outputs.get(step.residual())));
      }
      // In the stem the ReLU goes straight after the convolution, where ONNX Runtime fuses the two.
      if (step.stage() == 0 ? !step.pool() : step.relu()) {
        last = graph.node("Relu", step.name() + ".relu", last);
        if (probe) {
          graph.expose(last, step);
        }
      }
      outputs.put(step.name(), last);
    }
    graph.finish(last, net);
    return graph;
  }

  /** Adds a convolution or pooling node with a step's geometry and name. */
  String window(String op, ResNetLayer step, String... inputs) {
    graph.addNode(
        Onnx.NodeProto.newBuilder()
            .setOpType(op)
            .addAllInput(List.of(inputs))
            .addOutput(step.name())
            .addAttribute(repeated("kernel_shape", 2, step.kernel()))
            .addAttribute(repeated("strides", 2, step.stride()))
            .addAttribute(repeated("pads", 4, step.kernel() / 2)));
    return step.name();
  }

  String node(String op, String output, String... inputs) {
    graph.addNode(
        Onnx.NodeProto.newBuilder().setOpType(op).addAllInput(List.of(inputs)).addOutput(output));
    return output;
  }

  /**
   * Ends the graph with the embedding of {@code last} and, if the network has a head for that
   * stage, its logits.
   */
  void finish(String last, ResNet net) {
    String mean = mean(last, net.pooling() == 1 ? net.layer() : "mean");
    output(net.pooling() == 1 ? mean : inParts(last, net), net.width());
    net.head()
        .filter(head -> head.weights().length == head.bias().length * net.channels())
        .ifPresent(
            head -> {
              int outputs = head.bias().length;
              float[] byChannel =
                  Floats.flatten(Floats.transpose(Floats.rows(head.weights(), outputs)));
              output(
                  node(
                      "Gemm",
                      LOGITS,
                      mean,
                      floats(byChannel, net.channels(), outputs),
                      floats(head.bias(), outputs)),
                  outputs);
            });
  }

  /** Adds each channel's mean over the picture. */
  String mean(String input, String output) {
    return node("Flatten", output, node("GlobalAveragePool", "pooled", input));
  }

  void output(String name, int width) {
    graph.addOutput(value(name, width));
  }

  /** Pooling is linear, so its matrix is what it makes of each position alone. */
  private String inParts(String last, ResNet net) {
    int positions = net.outputSide() * net.outputSide();
    float[][] alone = new float[positions][positions];
    IntStream.range(0, positions).forEach(position -> alone[position][position] = 1);
    float[][] shares = new Pooling(1, positions, false, net.pooling()).rows(alone);
    ByteBuffer shape =
        ByteBuffer.allocate(3 * Long.BYTES).order(LITTLE_ENDIAN).putLong(0).putLong(0).putLong(-1);
    String byChannel =
        node(
            "MatMul",
            "parts",
            node(
                "Reshape",
                "positions",
                last,
                constant(Onnx.TensorProto.DataType.INT64, shape.array(), 3)),
            floats(Floats.flatten(shares), positions, shares[0].length));
    graph
        .addNodeBuilder()
        .setOpType("Transpose")
        .addInput(byChannel)
        .addOutput("by-part")
        .addAttribute(
            Onnx.AttributeProto.newBuilder()
                .setName("perm")
                .setType(Onnx.AttributeProto.AttributeType.INTS)
                .addAllInts(List.of(0L, 2L, 1L)));
    return node("Flatten", net.layer(), "by-part");
  }

  String floats(float[] values, long... shape) {
    return constant(Onnx.TensorProto.DataType.FLOAT, Npy.bytes(values), shape);
  }

  String constant(Onnx.TensorProto.DataType type, byte[] bytes, long... shape) {
    String name = "constant" + constants++;
    graph.addInitializer(
        Onnx.TensorProto.newBuilder()
            .setName(name)
            .setDataType(type.getNumber())
            .addAllDims(Arrays.stream(shape).boxed().toList())
            .setRawData(ByteString.copyFrom(bytes)));
    return name;
  }

  /** The model's bytes, with {@code card} in its metadata. */
  byte[] bytes(String card) {
    return Onnx.ModelProto.newBuilder()
        .setIrVersion(7)
        .setProducerName("topofm")
        .addOpsetImport(Onnx.OperatorSetIdProto.newBuilder().setVersion(13))
        .setGraph(graph)
        .addMetadataProps(Onnx.StringStringEntryProto.newBuilder().setKey(Card.KEY).setValue(card))
        .build()
        .toByteArray();
  }

  private void expose(String name, ResNetLayer step) {
    graph.addOutput(value(name, step.outputs(), step.side(), step.side()));
  }

  private static Onnx.AttributeProto repeated(String name, int count, long value) {
    return Onnx.AttributeProto.newBuilder()
        .setName(name)
        .setType(Onnx.AttributeProto.AttributeType.INTS)
        .addAllInts(Collections.nCopies(count, value))
        .build();
  }

  private static Onnx.ValueInfoProto value(String name, int... sides) {
    Onnx.TensorShapeProto.Builder shape = Onnx.TensorShapeProto.newBuilder();
    shape.addDimBuilder().setDimParam("batch");
    for (int side : sides) {
      shape.addDimBuilder().setDimValue(side);
    }
    return Onnx.ValueInfoProto.newBuilder()
        .setName(name)
        .setType(
            Onnx.TypeProto.newBuilder()
                .setTensorType(
                    Onnx.TypeProto.Tensor.newBuilder()
                        .setElemType(Onnx.TensorProto.DataType.FLOAT_VALUE)
                        .setShape(shape)))
        .build();
  }
}
