package org.topofm.network.engine;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import onnx.Onnx.TensorProto.DataType;
import org.topofm.input.montage.Electrodes;
import org.topofm.input.montage.Layout;
import org.topofm.map.topomap.Colours;
import org.topofm.map.topomap.GridPicture;
import org.topofm.map.topomap.MapOptions;
import org.topofm.map.topomap.Picture;
import org.topofm.network.ResNet;
import org.topofm.network.ResNetLayer;
import org.topofm.network.weights.Weights;

/**
 * The network in 8 bits: weights scaled for each output channel, and activations by their ranges
 * over seeded synthetic maps, so that no subject is seen.
 */
final class Int8Graph {
  private static final int CALIBRATION_MAPS = 32;

  private final OnnxGraph graph;
  private final Map<String, float[]> ranges;
  private final int largestWeight;

  /** A quantised tensor, with the names of its scale and zero point. */
  private record Quantised(String name, float step, String scale, String zero) {}

  private Int8Graph(ResNet net, Map<String, float[]> ranges, int largestWeight) {
    this.graph = new OnnxGraph(net.side());
    this.ranges = ranges;
    this.largestWeight = largestWeight;
  }

  /**
   * Builds the graph. Without {@code fullRange} weights take 7 bits, so that a sum of two products
   * cannot saturate 16.
   */
  static OnnxGraph of(Weights weights, boolean fullRange) {
    return new Int8Graph(weights.net(), calibrate(weights), fullRange ? 127 : 63)
        .build(weights.net());
  }

  /** Maps of random values, from even ones to those where a single electrode stands out. */
  static List<Picture> syntheticMaps(int count, long seed, int side) {
    Random random = new Random(seed);
    Layout layout = MapOptions.DEFAULT.layout();
    return IntStream.range(0, count)
        .<Picture>mapToObj(
            i -> {
              List<String> channels =
                  i % 4 == 3 ? List.copyOf(layout.cells().keySet()) : Electrodes.CLINICAL_19;
              double skew = Math.exp(1.2 * random.nextGaussian());
              double[][] values = {
                random.doubles(channels.size()).map(value -> Math.pow(value, skew)).toArray()
              };
              return new GridPicture(
                  layout.grid(channels, MapOptions.DEFAULT.scale("", channels, values)[0]),
                  side,
                  Colours.JET);
            })
        .toList();
  }

  private static Map<String, float[]> calibrate(Weights weights) {
    Map<String, float[]> ranges = new HashMap<>();
    BiConsumer<String, FloatBuffer> widen =
        (name, values) -> {
          float[] range = ranges.computeIfAbsent(name, key -> new float[2]);
          float low = range[0];
          float high = range[1];
          for (int i = 0; i < values.limit(); i++) {
            float value = values.get(i);
            if (value < low) {
              low = value;
            }
            if (value > high) {
              high = value;
            }
          }
          range[0] = low;
          range[1] = high;
        };
    for (int c = 0; c < 3; c++) {
      widen.accept(ResNetLayer.INPUT, FloatBuffer.wrap(weights.scaling().table(c)));
    }
    int side = weights.net().side();
    try (OnnxEngine probe =
        new OnnxEngine(OnnxGraph.of(weights.net(), true).bytes(""), weights.scaling(), side)) {
      for (Picture picture : syntheticMaps(CALIBRATION_MAPS, 0, side)) {
        probe.run(List.of(picture), widen);
      }
    }
    return ranges;
  }

  private OnnxGraph build(ResNet net) {
    Quantised last = quantise(ResNetLayer.INPUT, ResNetLayer.INPUT);
    Map<String, Quantised> outputs = new HashMap<>(Map.of(ResNetLayer.INPUT, last));
    for (ResNetLayer step : net.steps()) {
      Quantised input = requireNonNull(outputs.get(step.input()));
      if (step.pool()) {
        last =
            new Quantised(
                graph.window("MaxPool", step, input.name()),
                input.step(),
                input.scale(),
                input.zero());
      } else {
        last = convolve(step, net.kernel(step), input);
      }
      if (step.residual() != null) {
        last =
            quantise(
                graph.node(
                    "Add",
                    step.name() + ".sum",
                    restore(last, step),
                    restore(requireNonNull(outputs.get(step.residual())), step)),
                step.name() + ".relu");
      }
      outputs.put(step.name(), last);
    }
    graph.finish(
        graph.node("DequantizeLinear", "features", last.name(), last.scale(), last.zero()), net);
    return graph;
  }

  private Quantised convolve(ResNetLayer step, ResNet.Kernel kernel, Quantised input) {
    float[] weights = kernel.weights();
    int each = weights.length / step.outputs();
    byte[] levels = new byte[weights.length];
    float[] scales = new float[step.outputs()];
    ByteBuffer bias = ByteBuffer.allocate(4 * step.outputs()).order(LITTLE_ENDIAN);
    for (int o = 0; o < scales.length; o++) {
      float largest = 1e-20f;
      for (int i = o * each; i < (o + 1) * each; i++) {
        largest = Math.max(largest, Math.abs(weights[i]));
      }
      // A nearly dead channel takes a coarser step, so that its bias still fits in 32 bits.
      scales[o] =
          Math.max(largest / largestWeight, Math.abs(kernel.bias()[o]) / input.step() / (1 << 30));
      for (int i = o * each; i < (o + 1) * each; i++) {
        levels[i] = (byte) Math.round(weights[i] / scales[o]);
      }
      bias.putInt(Math.round(kernel.bias()[o] / input.step() / scales[o]));
    }
    // A range that starts at 0 rectifies by itself, so no ReLU node is needed.
    Quantised output =
        describe(
            step.name(),
            step.stage() == 0 || step.rectifiedAtOnce() ? step.name() + ".relu" : step.name());
    graph.window(
        "QLinearConv",
        step,
        input.name(),
        input.scale(),
        input.zero(),
        graph.constant(DataType.INT8, levels, step.shape()),
        graph.floats(scales, scales.length),
        graph.constant(DataType.INT8, new byte[scales.length], scales.length),
        output.scale(),
        output.zero(),
        graph.constant(DataType.INT32, bias.array(), scales.length));
    return output;
  }

  private Quantised quantise(String input, String range) {
    Quantised output = describe(input + ".int8", range);
    graph.node("QuantizeLinear", output.name(), input, output.scale(), output.zero());
    return output;
  }

  private String restore(Quantised tensor, ResNetLayer user) {
    return graph.node(
        "DequantizeLinear",
        tensor.name() + ".for." + user.name(),
        tensor.name(),
        tensor.scale(),
        tensor.zero());
  }

  private Quantised describe(String name, String rangeName) {
    float[] range = requireNonNull(ranges.get(rangeName));
    float step = Math.max(range[1] - range[0], 1e-6f) / 255;
    return new Quantised(
        name,
        step,
        graph.floats(new float[] {step}),
        graph.constant(DataType.UINT8, new byte[] {(byte) Math.round(-range[0] / step)}));
  }
}
