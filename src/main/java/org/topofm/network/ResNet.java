package org.topofm.network;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.topofm.map.topomap.Picture;

/** A network's parameters. Each batch norm is folded into the convolution before it. */
public final class ResNet {

  public static final float EPSILON = 1e-5f;

  /** The head's name, as in torchvision. */
  private static final String HEAD = "fc";

  private final List<Integer> blocks;
  private final List<ResNetLayer> steps;
  private final Map<String, Kernel> kernels;
  private final int pooling;

  /** One convolution's weights, as outputs x inputs x height x width, and its bias. */
  public record Kernel(float[] weights, float[] bias) {}

  private ResNet(
      List<Integer> blocks, List<ResNetLayer> steps, Map<String, Kernel> kernels, int pooling) {
    this.pooling = pooling;
    this.blocks = blocks;
    this.steps = steps;
    this.kernels = kernels;
  }

  /** ResNet-18 as torchvision initialises it (He et al., 2015), from a seed. */
  public static ResNet untrained(long seed) {
    Random random = new Random(seed);
    List<Integer> blocks = List.of(2, 2, 2, 2);
    List<ResNetLayer> steps = ResNetLayer.of(blocks, Picture.SIDE);
    Map<String, Kernel> kernels = new HashMap<>();
    for (ResNetLayer step : convolutions(steps)) {
      float[] weights = new float[Tensor.count(step.shape())];
      double deviation = Math.sqrt(2.0 / (step.outputs() * step.kernel() * step.kernel()));
      for (int i = 0; i < weights.length; i++) {
        weights[i] = (float) (deviation * random.nextGaussian());
      }
      kernels.put(step.name(), new Kernel(weights, new float[step.outputs()]));
    }
    return new ResNet(blocks, steps, kernels, 1);
  }

  /**
   * Builds the network from tensors under torchvision's names, with any common prefix such as
   * {@code module.}.
   */
  public static ResNet of(Map<String, Tensor> named) {
    String first = "layer1.0.conv1.weight";
    String prefix =
        named.keySet().stream()
            .filter(name -> name.endsWith(first))
            .map(name -> name.substring(0, name.length() - first.length()))
            .findFirst()
            .orElseThrow(() -> new IllegalArgumentException("it has no tensor " + first));
    List<Integer> blocks = new ArrayList<>();
    for (int stage = 1; stage < ResNetLayer.STAGES; stage++) {
      int count = 0;
      while (named.containsKey(prefix + "layer" + stage + "." + count + ".conv1.weight")) {
        count++;
      }
      blocks.add(Math.max(1, count));
    }
    List<ResNetLayer> steps = ResNetLayer.of(blocks, Picture.SIDE);
    Map<String, Kernel> kernels = new HashMap<>();
    for (ResNetLayer step : convolutions(steps)) {
      kernels.put(step.name(), fold(step, name -> named.get(prefix + name)));
    }
    return new ResNet(blocks, steps, kernels, 1);
  }

  private static Kernel fold(ResNetLayer step, Function<String, @Nullable Tensor> tensors) {
    Tensor tensor = tensors.apply(step.name() + ".weight");
    if (tensor == null || !Arrays.equals(tensor.shape(), step.shape())) {
      throw new IllegalArgumentException(
          step.name()
              + " should have the shape "
              + Arrays.toString(step.shape())
              + ", but "
              + (tensor == null ? "is missing" : "has " + Arrays.toString(tensor.shape())));
    }
    Function<String, float[]> vector =
        name -> {
          Tensor found = tensors.apply(name);
          if (found == null || found.values().length != step.outputs()) {
            throw new IllegalArgumentException(name + " is missing or of the wrong length");
          }
          return found.values();
        };
    boolean biased = tensors.apply(step.name() + ".bias") != null;
    float[] weights = tensor.values().clone();
    float[] bias = biased ? vector.apply(step.name() + ".bias").clone() : new float[step.outputs()];
    if (!biased || tensors.apply(step.normName() + ".weight") != null) {
      List<float[]> norm =
          Stream.of(".weight", ".bias", ".running_mean", ".running_var")
              .map(part -> vector.apply(step.normName() + part))
              .toList();
      int each = weights.length / bias.length;
      for (int o = 0; o < bias.length; o++) {
        double factor = norm.get(0)[o] / Math.sqrt(norm.get(3)[o] + EPSILON);
        bias[o] = (float) ((bias[o] - norm.get(2)[o]) * factor + norm.get(1)[o]);
        for (int i = o * each; i < (o + 1) * each; i++) {
          weights[i] = (float) (weights[i] * factor);
        }
      }
    }
    for (float[] values : List.of(weights, bias)) {
      for (float value : values) {
        if (!Float.isFinite(value)) {
          throw new IllegalArgumentException(step.name() + " holds NaN or infinity");
        }
      }
    }
    return new Kernel(weights, bias);
  }

  /** The parameters under torchvision's names. Each batch norm only adds its convolution's bias. */
  public Map<String, Tensor> tensors() {
    Map<String, Tensor> tensors = new LinkedHashMap<>();
    for (ResNetLayer step : convolutions(ResNetLayer.of(blocks, Picture.SIDE))) {
      long[] shape = {step.outputs()};
      tensors.put(step.name() + ".weight", new Tensor(step.shape(), kernel(step).weights()));
      tensors.put(step.normName() + ".bias", new Tensor(shape, kernel(step).bias()));
      new TreeMap<>(Map.of(".weight", 1f, ".running_mean", 0f, ".running_var", 1 - EPSILON))
          .forEach(
              (part, value) -> {
                float[] values = new float[step.outputs()];
                Arrays.fill(values, value);
                tensors.put(step.normName() + part, new Tensor(shape, values));
              });
    }
    head()
        .ifPresent(
            head -> {
              long outputs = head.bias.length;
              tensors.put(
                  HEAD + ".weight",
                  new Tensor(new long[] {outputs, head.weights.length / outputs}, head.weights));
              tensors.put(HEAD + ".bias", new Tensor(new long[] {outputs}, head.bias));
            });
    return tensors;
  }

  /** The linear layer that fine-tuning put on the mean of its last stage, as outputs x channels. */
  public Optional<Kernel> head() {
    return Optional.ofNullable(kernels.get(HEAD));
  }

  public ResNet withHead(Kernel head) {
    return with(Map.of(HEAD, head));
  }

  /** With the head among a file's tensors. */
  public ResNet withHead(Map<String, Tensor> named, int outputs) {
    Tensor weights = named.get(HEAD + ".weight");
    Tensor bias = named.get(HEAD + ".bias");
    if (weights == null
        || bias == null
        || bias.values().length != outputs
        || weights.values().length % outputs != 0) {
      throw new IllegalArgumentException("its head is missing or of the wrong shape");
    }
    return withHead(new Kernel(weights.values(), bias.values()));
  }

  /** The network for pictures of a side, run up to the end of a stage. It keeps every parameter. */
  public ResNet upTo(int stage, int side) {
    Stream<ResNetLayer> all = ResNetLayer.of(blocks, side).stream();
    return new ResNet(blocks, all.filter(step -> step.stage() <= stage).toList(), kernels, pooling);
  }

  /** The network whose embedding averages its output over this many parts a side. */
  public ResNet pooled(int parts) {
    return new ResNet(blocks, steps, kernels, parts);
  }

  public int pooling() {
    return pooling;
  }

  /** The height and width of the last stage's output. */
  public int outputSide() {
    return steps.get(steps.size() - 1).side();
  }

  /** The side of the pictures that it takes. */
  public int side() {
    return steps.get(0).inputSide();
  }

  /** The last stage that runs. */
  public int stage() {
    return steps.get(steps.size() - 1).stage();
  }

  /** That stage's channels. */
  public int channels() {
    return ResNetLayer.width(stage());
  }

  /** The length of an embedding: the channels, for each part of the picture. */
  public int width() {
    return channels() * pooling * pooling;
  }

  /** What the embedding is called. */
  public String layer() {
    return (stage() == ResNetLayer.LAST_STAGE ? "pool5" : "stage" + stage())
        + Encoder.suffix(pooling);
  }

  /** Whether it runs whole, on pictures of the size that it was trained on. */
  public boolean standard() {
    return stage() == ResNetLayer.LAST_STAGE && side() == Picture.SIDE && pooling == 1;
  }

  /** The layers of the stages {@code from} to {@code to - 1}. */
  public List<ResNetLayer> steps(int from, int to) {
    return steps.stream().filter(step -> step.stage() >= from && step.stage() < to).toList();
  }

  public List<ResNetLayer> steps() {
    return steps;
  }

  public Kernel kernel(ResNetLayer step) {
    return requireNonNull(kernels.get(step.name()));
  }

  /** A copy with some kernels replaced. */
  public ResNet with(Map<String, Kernel> changed) {
    Map<String, Kernel> all = new HashMap<>(kernels);
    all.putAll(changed);
    return new ResNet(blocks, steps, all, pooling);
  }

  public static List<ResNetLayer> convolutions(List<ResNetLayer> steps) {
    return steps.stream().filter(step -> !step.pool()).toList();
  }
}
