package org.topofm.network.engine;

import static java.util.Objects.requireNonNull;

import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Stream;
import org.bytedeco.dnnl.IntMemoryMap;
import org.bytedeco.dnnl.engine;
import org.bytedeco.dnnl.global.dnnl;
import org.bytedeco.dnnl.memory;
import org.bytedeco.dnnl.reorder;
import org.bytedeco.dnnl.stream;
import org.bytedeco.javacpp.FloatPointer;
import org.bytedeco.javacpp.Pointer;
import org.topofm.core.math.Matrices;
import org.topofm.map.topomap.Picture;
import org.topofm.network.InputScaling;
import org.topofm.network.ResNet;
import org.topofm.network.ResNetLayer;

/**
 * Runs the network in bfloat16 on oneDNN, without ND4J between them, which would make each
 * primitive and reorder each kernel again for every batch. Each thread has a lane of memory of its
 * own.
 */
final class OneDnnEngine implements Engine {
  private final ResNet net;
  private final InputScaling scaling;

  private final int batch;
  private final engine cpu = new engine(engine.kind.cpu, 0);
  private final Map<Integer, OneDnnPlan> plans = new HashMap<>();
  private final Map<String, List<Map<Integer, memory>>> kernels = new HashMap<>();
  private final Queue<Lane> idle = new ConcurrentLinkedQueue<>();

  OneDnnEngine(ResNet net, InputScaling scaling) {
    this.net = net;
    this.scaling = scaling;

    this.batch = Math.min(16, Engine.batchOf(8, net.side()));
  }

  @Override
  public int batch() {
    return batch;
  }

  @Override
  public float[][] embed(List<Picture> pictures) {
    // oneDNN shares ND4J's OpenMP library, so this holds for it too.
    Matrices.useThreads(1);
    Lane lane = Objects.requireNonNullElseGet(idle.poll(), Lane::new);
    try {
      return lane.embed(pictures);
    } finally {
      idle.add(lane);
    }
  }

  private synchronized OneDnnPlan plan(int count) {
    return plans.computeIfAbsent(count, size -> new OneDnnPlan(cpu, net, size, this::kernel));
  }

  /**
   * A layer's weights are reordered once for each layout that a plan asks for, which is mostly one.
   */
  private Map<Integer, memory> kernel(ResNetLayer layer, memory.desc layout) {
    List<Map<Integer, memory>> known =
        kernels.computeIfAbsent(layer.name(), name -> new ArrayList<>());
    for (Map<Integer, memory> each : known) {
      if (requireNonNull(each.get(dnnl.DNNL_ARG_WEIGHTS)).get_desc().equals(layout)) {
        return each;
      }
    }
    memory weights = new memory(layout, cpu);
    try (memory plain = filled(net.kernel(layer).weights(), layer.shape(), memory.format_tag.oihw);
        reorder change = new reorder(plain, weights);
        stream queue = new stream(cpu)) {
      change.execute(queue, plain, weights);
      queue._wait();
    }
    memory bias =
        filled(net.kernel(layer).bias(), new long[] {layer.outputs()}, memory.format_tag.x);
    known.add(Map.of(dnnl.DNNL_ARG_WEIGHTS, weights, dnnl.DNNL_ARG_BIAS, bias));
    return known.get(known.size() - 1);
  }

  private memory filled(float[] values, long[] shape, memory.format_tag order) {
    memory made = new memory(new memory.desc(shape, memory.data_type.f32, order), cpu);
    new FloatPointer(made.get_data_handle()).put(values);
    return made;
  }

  @Override
  public synchronized void close() {
    for (Lane lane = idle.poll(); lane != null; lane = idle.poll()) {
      lane.release();
    }
    plans.values().forEach(plan -> plan.steps().forEach(step -> step.call().close()));
    kernels.values().forEach(known -> known.forEach(each -> each.values().forEach(memory::close)));
  }

  private final class Lane {
    private final InputWriter writer = new InputWriter(scaling, net.side());
    private final stream queue = new stream(cpu);
    private final Map<Integer, List<IntMemoryMap>> arguments = new HashMap<>();

    /** The plans' areas, and after them the primitives' scratch memory. */
    private final memory[] areas = new memory[OneDnnPlan.AREAS + 1];

    private long size;

    float[][] embed(List<Picture> pictures) {
      List<OneDnnPlan.Step> steps = plan(pictures.size()).steps();
      if (!arguments.containsKey(pictures.size())) {
        reserve(steps);
        arguments.put(pictures.size(), steps.stream().map(this::bind).toList());
      }
      FloatBuffer input = floats(steps.get(0).input());
      for (int i = 0; i < pictures.size(); i++) {
        writer.write(pictures.get(i), input, i, true);
      }
      List<IntMemoryMap> bound = requireNonNull(arguments.get(pictures.size()));
      for (int s = 0; s < steps.size(); s++) {
        steps.get(s).call().execute(queue, bound.get(s));
      }
      queue._wait();
      FloatBuffer output = floats(steps.get(steps.size() - 1).output());
      Pooling pooling = Pooling.of(net, true);
      float[][] rows = new float[pictures.size()][];
      Arrays.setAll(rows, i -> pooling.next(output));
      return rows;
    }

    /** Makes the areas large enough for these steps. */
    private void reserve(List<OneDnnPlan.Step> steps) {
      long needed =
          steps.stream()
              .flatMap(
                  step -> Stream.of(step.input().layout(), step.output().layout(), step.scratch()))
              .mapToLong(memory.desc::get_size)
              .max()
              .orElseThrow();
      if (needed > size) {
        release();
        size = needed;
        Arrays.setAll(areas, area -> touched());
      }
    }

    /** oneDNN before 2.6 may crash when AMX loads a tile from a page that was never written. */
    private memory touched() {
      memory area =
          new memory(
              new memory.desc(new long[] {size}, memory.data_type.u8, memory.format_tag.x), cpu);
      Pointer.memset(area.get_data_handle(), 0, size);
      return area;
    }

    private IntMemoryMap bind(OneDnnPlan.Step step) {
      IntMemoryMap bound = new IntMemoryMap();
      bound.put(dnnl.DNNL_ARG_SRC, view(step.input().layout(), step.input().area()));
      bound.put(dnnl.DNNL_ARG_DST, view(step.output().layout(), step.output().area()));
      bound.put(dnnl.DNNL_ARG_SCRATCHPAD, view(step.scratch(), OneDnnPlan.AREAS));
      step.constants().forEach(bound::put);
      return bound;
    }

    private memory view(memory.desc layout, int area) {
      return new memory(layout, cpu, areas[area].get_data_handle());
    }

    private FloatBuffer floats(OneDnnPlan.Place place) {
      long count = place.layout().get_size() / Float.BYTES;
      return new FloatPointer(areas[place.area()].get_data_handle())
          .capacity(count)
          .limit(count)
          .asBuffer();
    }

    void release() {
      arguments.values().forEach(bound -> bound.forEach(IntMemoryMap::close));
      arguments.clear();
      Stream.of(areas).filter(Objects::nonNull).forEach(memory::close);
    }
  }
}
