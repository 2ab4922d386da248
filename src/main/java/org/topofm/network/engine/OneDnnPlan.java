package org.topofm.network.engine;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.bytedeco.dnnl.convolution_forward;
import org.bytedeco.dnnl.engine;
import org.bytedeco.dnnl.global.dnnl;
import org.bytedeco.dnnl.memory;
import org.bytedeco.dnnl.pooling_forward;
import org.bytedeco.dnnl.post_ops;
import org.bytedeco.dnnl.primitive;
import org.bytedeco.dnnl.primitive_attr;
import org.bytedeco.dnnl.reorder;
import org.jspecify.annotations.Nullable;
import org.topofm.core.math.Indices;
import org.topofm.network.ResNet;
import org.topofm.network.ResNetLayer;

/**
 * The network as oneDNN primitives for one batch size. Each convolution adds its bias and its
 * shortcut and rectifies in one pass, and every tensor keeps the layout that oneDNN chose for it. A
 * plan holds no activations, so threads share it.
 */
final class OneDnnPlan {
  /**
   * The scratch areas that the steps take turns in: a block's input, its middle and its shortcut.
   */
  static final int AREAS = 3;

  private static final memory.data_type FLOAT = memory.data_type.f32;
  private static final memory.data_type HALF = memory.data_type.bf16;

  /** A tensor: its layout, and the area that holds it. */
  record Place(memory.desc layout, int area) {}

  /** One call, with the weights and bias that it needs, if any. */
  record Step(
      primitive call,
      Place input,
      Place output,
      memory.desc scratch,
      Map<Integer, memory> constants) {}

  /** Gives a layer's weights in a layout. */
  interface Kernels {
    Map<Integer, memory> of(ResNetLayer layer, memory.desc layout);
  }

  private final engine cpu;

  private final int count;
  private final List<Step> steps = new ArrayList<>();

  /** The first step takes float32 pictures in NCHW order, and the last leaves float32 in NHWC. */
  OneDnnPlan(engine cpu, ResNet net, int count, Kernels kernels) {
    this.cpu = cpu;

    this.count = count;
    Map<String, Place> places = new HashMap<>();
    Place last = new Place(layout(3, net.side(), FLOAT, memory.format_tag.nchw), 0);
    places.put(ResNetLayer.INPUT, last);
    List<ResNetLayer> layers = net.steps();
    for (int l = 0; l < layers.size(); l++) {
      ResNetLayer layer = layers.get(l);
      Set<Integer> busy =
          layers.subList(l, layers.size()).stream()
              .flatMap(later -> Stream.of(later.input(), later.residual()))
              .map(places::get)
              .filter(Objects::nonNull)
              .map(Place::area)
              .collect(Collectors.toSet());
      Place input = requireNonNull(places.get(layer.input()));
      last =
          layer.pool()
              ? pool(layer, input, busy)
              : convolve(layer, input, places.get(layer.residual()), busy, kernels);
      places.put(layer.name(), last);
    }
    ResNetLayer end = layers.get(layers.size() - 1);
    reorder(last, layout(end.outputs(), end.side(), FLOAT, memory.format_tag.nhwc));
  }

  List<Step> steps() {
    return steps;
  }

  private Place convolve(
      ResNetLayer layer,
      Place given,
      @Nullable Place shortcut,
      Set<Integer> busy,
      Kernels kernels) {
    post_ops after = new post_ops();
    if (shortcut != null) {
      after.append_sum(1f, 0);
    }
    // The stem rectifies before it pools, which gives the same values.
    if (layer.relu() || layer.stage() == 0) {
      after.append_eltwise(1, dnnl.algorithm.eltwise_relu, 0, 0);
    }
    primitive_attr attributes = attributes();
    attributes.set_post_ops(after);
    boolean first = layer.input().equals(ResNetLayer.INPUT);
    convolution_forward.desc wanted =
        new convolution_forward.desc(
            dnnl.prop_kind.forward_inference,
            dnnl.algorithm.convolution_direct,
            first
                ? layout(layer.inputs(), layer.inputSide(), HALF, memory.format_tag.any)
                : given.layout(),
            new memory.desc(layer.shape(), HALF, memory.format_tag.any),
            new memory.desc(new long[] {layer.outputs()}, FLOAT, memory.format_tag.x),
            shortcut != null
                ? shortcut.layout()
                : layout(layer.outputs(), layer.side(), HALF, memory.format_tag.any),
            twice(layer.stride()),
            twice(layer.kernel() / 2),
            twice(layer.kernel() / 2));
    convolution_forward.primitive_desc chosen =
        new convolution_forward.primitive_desc(wanted, attributes, cpu);
    Place input =
        chosen.src_desc().equals(given.layout()) ? given : reorder(given, chosen.src_desc());
    Set<Integer> taken = new HashSet<>(busy);
    taken.add(input.area());
    // The sum goes onto the shortcut, which nothing reads afterwards.
    Place output = shortcut != null ? shortcut : new Place(chosen.dst_desc(), free(taken));
    steps.add(
        new Step(
            new convolution_forward(chosen),
            input,
            output,
            chosen.scratchpad_desc(),
            kernels.of(layer, chosen.weights_desc())));
    return output;
  }

  private Place pool(ResNetLayer layer, Place input, Set<Integer> busy) {
    pooling_forward.desc wanted =
        new pooling_forward.desc(
            dnnl.prop_kind.forward_inference,
            dnnl.algorithm.pooling_max,
            input.layout(),
            layout(layer.outputs(), layer.side(), HALF, memory.format_tag.any),
            twice(layer.stride()),
            twice(layer.kernel()),
            twice(layer.kernel() / 2),
            twice(layer.kernel() / 2));
    pooling_forward.primitive_desc chosen =
        new pooling_forward.primitive_desc(wanted, attributes(), cpu);
    Place output = new Place(chosen.dst_desc(), free(busy));
    steps.add(
        new Step(new pooling_forward(chosen), input, output, chosen.scratchpad_desc(), Map.of()));
    return output;
  }

  /** Only the network's two ends are reordered, where no other tensor is live. */
  private Place reorder(Place input, memory.desc layout) {
    reorder.primitive_desc chosen =
        new reorder.primitive_desc(cpu, input.layout(), cpu, layout, attributes(), false);
    Place output = new Place(layout, free(Set.of(input.area())));
    steps.add(new Step(new reorder(chosen), input, output, chosen.scratchpad_desc(), Map.of()));
    return output;
  }

  /** oneDNN's own scratch memory would tie a primitive to the thread that made it. */
  private static primitive_attr attributes() {
    primitive_attr attributes = new primitive_attr();
    attributes.set_scratchpad_mode(dnnl.scratchpad_mode.user);
    return attributes;
  }

  private memory.desc layout(int channels, int side, memory.data_type of, memory.format_tag order) {
    return new memory.desc(new long[] {count, channels, side, side}, of, order);
  }

  private static int free(Set<Integer> busy) {
    return Indices.where(AREAS, area -> !busy.contains(area))[0];
  }

  private static long[] twice(long value) {
    return new long[] {value, value};
  }
}
