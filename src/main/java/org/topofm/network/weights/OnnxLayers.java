package org.topofm.network.weights;

import static java.util.Objects.requireNonNull;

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
      Set.of("Add", "Softmax", "LogSoftmax", "Sigmoid", "Identity");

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
    return requireNonNull(producers.get(layer)).getOpType();
  }

  /** The layer that a user means: by its name, its node's, or that of the module which it ends. */
  public String find(Object where, String given) {
    String module = "/" + given.replace('.', '/') + "/";
    Predicate<Map.Entry<String, Onnx.NodeProto>> meant =
        layer -> layer.getValue().getName().equals(given) || layer.getKey().startsWith(module);
    return Optional.of(given)
        .filter(producers::containsKey)
        .or(
            () ->
                producers.entrySet().stream()
                    .filter(meant)
                    .map(Map.Entry::getKey)
                    .reduce((earlier, later) -> later))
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
    Onnx.NodeProto node = producers.get(output);
    for (int step = 0;
        step < AFTER_CLASSIFIER.size()
            && node != null
            && AFTER_CLASSIFIER.contains(node.getOpType());
        step++) {
      List<String> computed = node.getInputList().stream().filter(producers::containsKey).toList();
      node = computed.size() == 1 ? producers.get(computed.get(0)) : null;
    }
    boolean classifies =
        node != null
            && List.of("Gemm", "MatMul").contains(node.getOpType())
            && producers.containsKey(node.getInput(0));
    return node != null && classifies ? node.getInput(0) : output;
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
