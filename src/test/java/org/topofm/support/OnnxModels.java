package org.topofm.support;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import onnx.Onnx;
import org.apache.commons.lang3.ArrayUtils;
import org.nd4j.shade.protobuf.ByteString;
import org.topofm.core.io.Npy;

/** Small ONNX models whose outputs can be worked out by hand. */
public final class OnnxModels {
  private OnnxModels() {}

  /**
   * A 1x1 convolution that gives twice the red and the sum of all three colours, a mean, and a
   * classifier.
   */
  public static Onnx.ModelProto.Builder tiny(long... input) {
    Onnx.ModelProto.Builder model = Onnx.ModelProto.newBuilder().setIrVersion(7);
    model.addOpsetImportBuilder().setVersion(13);
    Onnx.GraphProto.Builder graph = model.getGraphBuilder().setName("tiny");
    Onnx.TypeProto.Tensor.Builder type =
        graph.addInputBuilder().setName("x").getTypeBuilder().getTensorTypeBuilder().setElemType(1);
    for (long size : input) {
      Onnx.TensorShapeProto.Dimension.Builder dimension = type.getShapeBuilder().addDimBuilder();
      if (size > 0) {
        dimension.setDimValue(size);
      }
    }
    constant(graph, "w", new float[] {2, 0, 0, 1, 1, 1}, 2L, 3L, 1L, 1L);
    constant(graph, "v", new float[] {1, -1}, 2L, 1L);
    boolean last = input[input.length - 1] == 3;
    Onnx.NodeProto.Builder first = node(graph, last ? "Transpose" : "Identity", "planes", "x");
    if (last) {
      first
          .addAttributeBuilder()
          .setName("perm")
          .setType(Onnx.AttributeProto.AttributeType.INTS)
          .addAllInts(List.of(0L, 3L, 1L, 2L));
    }
    node(graph, "Conv", "/body/Conv_output_0", "planes", "w");
    node(graph, "GlobalAveragePool", "pooled", "/body/Conv_output_0");
    node(graph, "Flatten", "flat", "pooled");
    node(graph, "MatMul", "logit", "flat", "v");
    graph.addOutputBuilder().setName("logit");
    return model;
  }

  /**
   * Moves the convolution's weights to {@code location}, behind eight other bytes, and returns
   * those bytes.
   */
  public static byte[] externalise(Onnx.ModelProto.Builder model, String location) {
    Onnx.TensorProto.Builder tensor = model.getGraphBuilder().getInitializerBuilder(0);
    byte[] data = ArrayUtils.addAll(new byte[8], tensor.getRawData().toByteArray());
    tensor.clearRawData().setDataLocation(Onnx.TensorProto.DataLocation.EXTERNAL);
    Map.of("location", location, "offset", "8", "length", "24")
        .forEach((key, value) -> tensor.addExternalDataBuilder().setKey(key).setValue(value));
    return data;
  }

  public static Path write(Path file, Onnx.ModelProto.Builder model) {
    return Writers.bytes(file, model.build().toByteArray());
  }

  private static void constant(
      Onnx.GraphProto.Builder graph, String name, float[] values, Long... shape) {
    graph
        .addInitializerBuilder()
        .setName(name)
        .setDataType(1)
        .addAllDims(List.of(shape))
        .setRawData(ByteString.copyFrom(Npy.bytes(values)));
  }

  private static Onnx.NodeProto.Builder node(
      Onnx.GraphProto.Builder graph, String operation, String output, String... inputs) {
    return graph
        .addNodeBuilder()
        .setOpType(operation)
        .addAllInput(List.of(inputs))
        .addOutput(output);
  }
}
