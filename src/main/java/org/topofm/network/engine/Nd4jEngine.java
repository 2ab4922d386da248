package org.topofm.network.engine;

import static java.util.Objects.requireNonNull;

import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.api.ops.DynamicCustomOp;
import org.nd4j.linalg.factory.Nd4j;
import org.topofm.core.math.Matrices;
import org.topofm.map.topomap.Picture;
import org.topofm.network.InputScaling;
import org.topofm.network.ResNet;
import org.topofm.network.ResNetLayer;

/**
 * The network on a GPU, and the frozen stages of fine-tuning: ND4J operations on arrays that are
 * allocated once, with one lane of arrays a thread.
 */
public final class Nd4jEngine implements StagedEngine {
  private final List<ResNetLayer> steps;
  private final InputScaling scaling;
  private final Pooling pooling;
  private final int side;
  private final int batch;
  private final Map<String, INDArray[]> parameters = new HashMap<>();
  private final Queue<Lane> idle = new ConcurrentLinkedQueue<>();

  /** An engine for the stages {@code from} to {@code to - 1}. */
  public Nd4jEngine(ResNet net, InputScaling scaling, int from, int to) {
    Matrices.useThreads(1);
    this.steps = net.steps(from, to);
    this.scaling = scaling;
    this.pooling = Pooling.of(net, true);
    this.side = net.side();
    this.batch = Device.onGpu() ? GpuLanes.batch(side) : Math.min(64, Engine.batchOf(8, side));
    for (ResNetLayer step : ResNet.convolutions(steps)) {
      parameters.put(
          step.name(),
          new INDArray[] {
            Nd4jOps.array(net.kernel(step).weights(), step.shape()),
            Nd4jOps.array(net.kernel(step).bias(), step.outputs())
          });
    }
  }

  @Override
  public int batch() {
    return batch;
  }

  @Override
  public float[][] embed(List<Picture> pictures) {
    return pooling.rows(activations(pictures));
  }

  @Override
  public float[][] activations(List<Picture> pictures) {
    return run(pictures.size(), input -> new InputWriter(scaling, side).write(pictures, input));
  }

  @Override
  public float[][] embed(int count, Consumer<FloatBuffer> fill) {
    return pooling.rows(run(count, fill));
  }

  private float[][] run(int count, Consumer<FloatBuffer> fill) {
    Matrices.useThreads(1);
    Lane lane = Objects.requireNonNullElseGet(idle.poll(), Lane::new);
    try {
      fill.accept(Matrices.forWriting(lane.array(steps.get(0).input())));
      lane.plans.computeIfAbsent(count, lane::plan).forEach(Runnable::run);
      ResNetLayer last = steps.get(steps.size() - 1);
      FloatBuffer output = Matrices.forReading(lane.array(last.name()));
      float[][] rows = new float[count][last.side() * last.side() * last.outputs()];
      for (float[] row : rows) {
        output.get(row);
      }
      return rows;
    } finally {
      idle.add(lane);
    }
  }

  @Override
  public void close() {
    for (Lane lane = idle.poll(); lane != null; lane = idle.poll()) {
      lane.owned.forEach(INDArray::close);
    }
    parameters.values().stream().flatMap(Arrays::stream).forEach(INDArray::close);
  }

  private final class Lane {

    final List<INDArray> owned = new ArrayList<>();
    final Map<Integer, List<Runnable>> plans = new HashMap<>();
    private final Map<String, INDArray> arrays = new HashMap<>();

    /**
     * A step writes over an array of its size that no later step reads, so the working set stays in
     * the processor's cache.
     */
    Lane() {
      ResNetLayer first = steps.get(0);
      arrays.put(first.input(), allocate(first.inputSide(), first.inputs()));
      for (int s = 0; s < steps.size(); s++) {
        ResNetLayer step = steps.get(s);
        List<INDArray> live =
            steps.subList(s, steps.size()).stream()
                .flatMap(later -> Stream.of(later.input(), later.residual()))
                .map(arrays::get)
                .filter(Objects::nonNull)
                .toList();
        Set<INDArray> busy = Collections.newSetFromMap(new IdentityHashMap<>());
        busy.addAll(live);
        arrays.put(
            step.name(),
            owned.stream()
                .filter(array -> array.size(1) == step.side() && array.size(3) == step.outputs())
                .filter(array -> !busy.contains(array))
                .findFirst()
                .orElseGet(() -> allocate(step.side(), step.outputs())));
      }
    }

    INDArray array(String name) {
      return requireNonNull(arrays.get(name));
    }

    private INDArray allocate(int side, int channels) {
      INDArray array = Nd4j.createUninitialized(DataType.FLOAT, batch, side, side, channels);
      owned.add(array);
      return array;
    }

    List<Runnable> plan(int count) {
      List<Runnable> plan = new ArrayList<>();
      for (ResNetLayer step : steps) {
        INDArray input = Nd4jOps.images(array(step.input()), 0, count);
        INDArray output = Nd4jOps.images(array(step.name()), 0, count);
        INDArray[] kernel = parameters.get(step.name());
        DynamicCustomOp main =
            kernel == null
                ? Nd4jOps.maxPool(input, output)
                : Nd4jOps.convolution(
                    "conv2d", step, false, new INDArray[] {input, kernel[0], kernel[1]}, output);
        plan.add(() -> Nd4j.exec(main));
        String residual = step.residual();
        if (residual != null) {
          INDArray shortcut = Nd4jOps.images(array(residual), 0, count);
          plan.add(() -> output.addi(shortcut));
        }
        if (step.relu()) {
          DynamicCustomOp relu = Nd4jOps.relu(output);
          plan.add(() -> Nd4j.exec(relu));
        }
      }
      return plan;
    }
  }
}
