package org.topofm.network.engine;

import java.util.Arrays;
import java.util.List;
import onnx.Onnx.TensorProto.DataType;
import org.jspecify.annotations.Nullable;
import org.topofm.map.topomap.Picture;
import org.topofm.network.InputScaling;
import org.topofm.network.ResNetLayer;

/**
 * Whether this processor sums 8-bit products exactly. ARM does, and x86 with VNNI; on other x86
 * processors a pair of large products saturates 16 bits. One tiny convolution shows which, on any
 * system.
 */
final class Int8Sums {
  private static final int SIDE = 8;
  private static final int OUTPUTS = 16;

  /** Three colours at the top level, each times the largest weight. */
  private static final float SUM = 3 * 255 * 127;

  private static @Nullable Boolean exact;

  private Int8Sums() {}

  static synchronized boolean exact() {
    if (exact == null) {
      exact = convolve() > 0.99f * SUM;
    }
    return exact;
  }

  private static float convolve() {
    OnnxGraph graph = new OnnxGraph(SIDE);
    String one = graph.floats(new float[] {1});
    String step = graph.floats(new float[] {SUM / 255});
    String zero = graph.constant(DataType.UINT8, new byte[1]);
    byte[] weights = new byte[3 * OUTPUTS];
    Arrays.fill(weights, (byte) 127);
    String sums =
        graph.node(
            "QLinearConv",
            "sums",
            graph.node("QuantizeLinear", "levels", ResNetLayer.INPUT, one, zero),
            one,
            zero,
            graph.constant(DataType.INT8, weights, OUTPUTS, 3, 1, 1),
            one,
            graph.constant(DataType.INT8, new byte[1]),
            step,
            zero);
    graph.output(
        graph.mean(graph.node("DequantizeLinear", "values", sums, step, zero), "means"), OUTPUTS);
    InputScaling levels =
        new InputScaling(false, 1, List.of(0.0, 0.0, 0.0), List.of(1.0, 1.0, 1.0), SIDE);
    Picture white = (y, rgb) -> Arrays.fill(rgb, 0xFFFFFF);
    try (Engine engine = new OnnxEngine(graph.bytes(""), levels, SIDE)) {
      return engine.embed(List.of(white))[0][0];
    }
  }
}
