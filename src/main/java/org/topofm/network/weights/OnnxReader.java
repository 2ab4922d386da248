package org.topofm.network.weights;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import onnx.Onnx;
import org.topofm.core.io.NumberType;
import org.topofm.network.ResNet;
import org.topofm.network.ResNetLayer;
import org.topofm.network.Tensor;

/**
 * Takes a ResNet's tensors out of an ONNX file. Shapes and order tell the layers apart, so names do
 * not matter.
 */
final class OnnxReader {
  private static final Set<String> EXPECTED =
      Set.of(
          "Conv",
          "BatchNormalization",
          "Relu",
          "MaxPool",
          "Add",
          "Sum",
          "AveragePool",
          "GlobalAveragePool",
          "ReduceMean",
          "Flatten",
          "Reshape",
          "Squeeze",
          "Gemm",
          "MatMul",
          "Softmax",
          "Dropout",
          "Identity",
          "Constant");

  private final Map<String, Onnx.TensorProto> constants = new HashMap<>();
  private final Map<String, Tensor> tensors = new LinkedHashMap<>();

  /** The torchvision name of the batch norm that may follow each convolution's output. */
  private final Map<String, String> norms = new HashMap<>();

  private final int[] seen = new int[ResNetLayer.STAGES];

  private OnnxReader() {}

  static Map<String, Tensor> read(Onnx.ModelProto model) {
    OnnxReader reader = new OnnxReader();
    model
        .getGraph()
        .getInitializerList()
        .forEach(tensor -> reader.constants.put(tensor.getName(), tensor));
    model.getGraph().getNodeList().forEach(reader::visit);
    return reader.tensors;
  }

  private void visit(Onnx.NodeProto node) {
    switch (node.getOpType()) {
      case "Identity" ->
          Optional.ofNullable(constants.get(node.getInput(0)))
              .ifPresent(tensor -> constants.put(node.getOutput(0), tensor));
      case "Conv" -> convolution(node);
      case "BatchNormalization" -> norm(node);
      default -> {
        if (!EXPECTED.contains(node.getOpType())) {
          throw new IllegalArgumentException(
              "its graph has a " + node.getOpType() + " node, which a float ResNet-18 does not");
        }
      }
    }
  }

  private void convolution(Onnx.NodeProto node) {
    Tensor weights = tensor(node.getInput(1));
    int stage = Long.numberOfTrailingZeros(weights.shape()[0]) - 5;
    if (stage < 1 || stage >= ResNetLayer.STAGES) {
      throw new IllegalArgumentException("a convolution has " + weights.shape()[0] + " outputs");
    }
    String name = "conv1";
    int stride = weights.shape()[2] != 3 || (stage > 1 && seen[stage] == 0) ? 2 : 1;
    if (!allEqual(node, "strides", stride) || !allEqual(node, "dilations", 1)) {
      throw new IllegalArgumentException("a convolution's stride or dilation is not ResNet-18's");
    }
    if (weights.shape()[2] == 1) {
      name = "layer" + stage + ".0.downsample.0";
    } else if (weights.shape()[2] == 3) {
      name = "layer" + stage + "." + seen[stage] / 2 + ".conv" + (seen[stage] % 2 + 1);
      seen[stage]++;
    }
    if (tensors.put(name + ".weight", weights) != null) {
      throw new IllegalArgumentException("its convolutions do not form basic residual blocks");
    }
    tensors.put(
        name + ".bias",
        node.getInputCount() > 2
            ? tensor(node.getInput(2))
            : new Tensor(new long[] {weights.shape()[0]}, new float[32 << stage]));
    norms.put(node.getOutput(0), ResNetLayer.normName(name));
  }

  /** Whether each number of an attribute, whose default is 1, has this value. */
  private static boolean allEqual(Onnx.NodeProto node, String attribute, long value) {
    return node.getAttributeList().stream()
        .filter(each -> each.getName().equals(attribute))
        .findFirst()
        .map(each -> each.getIntsList().stream().allMatch(number -> number == value))
        .orElse(value == 1);
  }

  private void norm(Onnx.NodeProto node) {
    String name = norms.get(node.getInput(0));
    if (name == null) {
      throw new IllegalArgumentException(
          "a batch norm does not follow a convolution, as in ResNet v2");
    }
    List<String> parts = List.of(".weight", ".bias", ".running_mean", ".running_var");
    List<Tensor> values =
        IntStream.rangeClosed(1, parts.size()).mapToObj(i -> tensor(node.getInput(i))).toList();
    float epsilon =
        node.getAttributeList().stream()
            .filter(attribute -> attribute.getName().equals("epsilon"))
            .map(Onnx.AttributeProto::getF)
            .findFirst()
            .orElse(ResNet.EPSILON);
    float[] variance = values.get(3).values();
    for (int i = 0; i < variance.length; i++) {
      variance[i] += epsilon - ResNet.EPSILON;
    }
    for (int i = 0; i < parts.size(); i++) {
      tensors.put(name + parts.get(i), values.get(i));
    }
  }

  private Tensor tensor(String name) {
    Onnx.TensorProto proto = constants.get(name);
    if (proto == null || proto.getDataType() != Onnx.TensorProto.DataType.FLOAT_VALUE) {
      throw new IllegalArgumentException("a layer's weights are not float32 constants in the file");
    }
    long[] shape = proto.getDimsList().stream().mapToLong(Long::longValue).toArray();
    if (proto.getFloatDataCount() != Tensor.count(shape)) {
      return Tensor.of(shape, NumberType.F4, proto.getRawData().asReadOnlyByteBuffer());
    }
    float[] values = new float[proto.getFloatDataCount()];
    for (int i = 0; i < values.length; i++) {
      values[i] = proto.getFloatData(i);
    }
    return new Tensor(shape, values);
  }
}
