package org.topofm.network.weights;

import static java.util.Objects.requireNonNull;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import onnx.Onnx;
import org.topofm.core.BadInputException;
import org.topofm.core.math.Indices;

/** The layers of an ONNX model: the tensors that its nodes compute from the image. */
public final class OnnxLayers {
  /** What stands between a network's features and its output, besides the classifier's product. */
  private static final Set<String> AFTER_CLASSIFIER =
      Set.of(
          "Add",
          "Softmax",
          "LogSoftmax",
          "Sigmoid",
          "Identity",
          "Cast",
          "Flatten",
          "Reshape",
          "Squeeze",
          "GlobalAveragePool",
          "AveragePool",
          "ReduceMean",
          "Relu");

  private static final int IMAGENET_CLASSES = 1000;

  private final Onnx.ModelProto model;
  private final Map<String, Onnx.NodeProto> producers = new LinkedHashMap<>();

  public OnnxLayers(Onnx.ModelProto model, ImageInput input) {
    this.model = model;
    for (Onnx.NodeProto node : model.getGraph().getNodeList()) {
      boolean reached =
          node.getInputList().stream()
              .anyMatch(name -> name.equals(input.name()) || producers.containsKey(name));
      if ((reached || branches(node))
          && node.getOutputCount() > 0
          && !node.getOpType().equals("Shape")) {
        producers.put(node.getOutput(0), node);
      }
    }
  }

  /** Whether a node holds graphs of its own, which may read any earlier tensor. */
  private static boolean branches(Onnx.NodeProto node) {
    return node.getAttributeList().stream().anyMatch(Onnx.AttributeProto::hasG);
  }

  /** In the order in which they are computed. */
  public List<String> names() {
    return List.copyOf(producers.keySet());
  }

  public String operation(String layer) {
    return node(layer).getOpType();
  }

  /** The layer that a user means: by its name, its node's, or that of the module which it ends. */
  public String find(Object where, String given) {
    return Optional.of(given)
        .filter(producers::containsKey)
        .or(() -> last(layer -> node(layer).getName().equals(given)))
        .or(
            () ->
                last(layer -> inModule(layer, given) || inModule(node(layer).getName(), given))
                    .map(this::activated))
        .orElseThrow(
            () ->
                new BadInputException(
                    where,
                    "the model has no layer '" + given + "'",
                    "give --layer a name from 'topofm models layers "
                        + where
                        + "', such as "
                        + usual(where)));
  }

  private Onnx.NodeProto node(String layer) {
    return requireNonNull(producers.get(layer));
  }

  private Optional<String> last(Predicate<String> meant) {
    return producers.keySet().stream().filter(meant).reduce((earlier, later) -> later);
  }

  /** PyTorch writes a node of the module layer3.0 as /layer3/layer3.0/Add. */
  private static boolean inModule(String name, String module) {
    String path = name.replaceAll("/([^/]+)(?=/\\1\\.)", "").replace('/', '.');
    return path.startsWith("." + module.replaceAll("^/|/$", "").replace('/', '.') + ".");
  }

  /** A residual block ends in the ReLU of its sum, which an export may name apart from it. */
  private String activated(String layer) {
    List<String> readers =
        names().stream().filter(other -> node(other).getInputList().contains(layer)).toList();
    return operation(layer).equals("Add")
            && readers.size() == 1
            && operation(readers.get(0)).equals("Relu")
        ? readers.get(0)
        : layer;
  }

  /** What the classifier at the model's end takes or, if there is none, the model's output. */
  public String usual(Object where) {
    String output =
        model.getGraph().getOutputList().stream()
            .map(Onnx.ValueInfoProto::getName)
            .filter(producers::containsKey)
            .findFirst()
            .orElseThrow(
                () ->
                    new BadInputException(
                        where, "no output of the model depends on its image", "export it again"));
    Onnx.NodeProto node = node(output);
    Set<String> after = new HashSet<>();
    while (AFTER_CLASSIFIER.contains(node.getOpType()) && computedInputs(node).size() == 1) {
      after.add(node.getOpType());
      node = node(computedInputs(node).get(0));
    }
    return classifies(node, after) && producers.containsKey(node.getInput(0))
        ? node.getInput(0)
        : output;
  }

  private List<String> computedInputs(Onnx.NodeProto node) {
    return node.getInputList().stream().filter(producers::containsKey).toList();
  }

  /**
   * Whether a node is a product or a 1x1 convolution that gives class scores. With a ReLU {@code
   * after} it, it gives features, unless a softmax follows or it has ImageNet's classes.
   */
  private boolean classifies(Onnx.NodeProto node, Set<String> after) {
    List<Long> shape =
        model.getGraph().getInitializerList().stream()
            .filter(tensor -> node.getInputList().indexOf(tensor.getName()) == 1)
            .flatMap(tensor -> tensor.getDimsList().stream())
            .toList();
    boolean pointwise =
        node.getOpType().equals("Conv") && shape.size() == 4 && shape.get(2) * shape.get(3) == 1;
    return (pointwise || List.of("Gemm", "MatMul").contains(node.getOpType()))
        && (!after.contains("Relu")
            || after.contains("Softmax")
            || (pointwise && shape.get(0) == IMAGENET_CLASSES));
  }

  /** The model with these layers as its outputs, and nothing after the last of them. */
  public Onnx.ModelProto endingIn(List<String> layers) {
    List<Onnx.NodeProto> nodes = model.getGraph().getNodeList();
    Set<String> wanted = Set.copyOf(layers);
    int[] giving =
        Indices.where(
            nodes.size(), n -> nodes.get(n).getOutputList().stream().anyMatch(wanted::contains));
    Onnx.GraphProto.Builder graph =
        model.getGraph().toBuilder().clearOutput().clearValueInfo().clearNode();
    graph.addAllNode(nodes.subList(0, giving[giving.length - 1] + 1));
    // ONNX Runtime trips over the unused weights of old files, which list them as inputs too.
    if (graph.getNodeList().stream().noneMatch(OnnxLayers::branches)) {
      Set<String> used =
          graph.getNodeList().stream()
              .flatMap(node -> node.getInputList().stream())
              .collect(Collectors.toSet());
      graph
          .clearInput()
          .addAllInput(
              model.getGraph().getInputList().stream()
                  .filter(each -> used.contains(each.getName()))
                  .toList());
      graph
          .clearInitializer()
          .addAllInitializer(
              model.getGraph().getInitializerList().stream()
                  .filter(each -> used.contains(each.getName()))
                  .toList());
    }
    layers.forEach(layer -> graph.addOutputBuilder().setName(layer));
    return model.toBuilder().setGraph(graph).build();
  }
}
