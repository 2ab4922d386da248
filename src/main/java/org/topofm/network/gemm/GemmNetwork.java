package org.topofm.network.gemm;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.topofm.core.math.Matrices;
import org.topofm.map.topomap.Picture;
import org.topofm.network.InputScaling;
import org.topofm.network.ResNet;
import org.topofm.network.ResNetLayer;

/** A ResNet whose weights are laid out for matrix products. Several threads may run it at once. */
public final class GemmNetwork implements AutoCloseable {
  private final ResNetLayer pooling;
  private final Stem stem;
  private final List<Convolution> layers;
  private final Queue<Scratch> idle = new ConcurrentLinkedQueue<>();

  /** A network for at most {@code batch} pictures at a time. */
  public GemmNetwork(ResNet net, InputScaling scaling, int batch) {
    List<ResNetLayer> first = net.steps(0, 1);
    stem = new Stem(first.get(0), net.kernel(first.get(0)), scaling);
    pooling = first.get(1);
    layers =
        net.steps(1, ResNetLayer.STAGES).stream()
            .map(layer -> Convolution.of(layer, net.kernel(layer), batch))
            .toList();
  }

  /** The last layer's output for each picture, in NHWC order. */
  public float[][] activations(List<Picture> pictures) {
    Matrices.useThreads(1);
    Scratch scratch = Objects.requireNonNullElseGet(idle.poll(), Scratch::new);
    try {
      int count = pictures.size();
      float[][] output = room(scratch, pooling, count, true);
      stem.run(pictures, output, scratch);
      Map<String, float[][]> outputs = new HashMap<>(Map.of(pooling.name(), output));
      for (Convolution each : layers) {
        output = room(scratch, each.layer, count, !each.layer.rectifiedAtOnce());
        each.run(requireNonNull(outputs.get(each.layer.input())), output, count, scratch);
        outputs.put(each.layer.name(), output);
      }
      return byPicture(output, count, layers.get(layers.size() - 1).layer.outputs());
    } finally {
      idle.add(scratch);
    }
  }

  /** A stage needs two tensors: the trunk, which each block adds to, and the middle of a block. */
  private static float[][] room(Scratch scratch, ResNetLayer layer, int count, boolean trunk) {
    return scratch.arrays(
        (trunk ? "trunk " : "middle ") + layer.outputs(),
        layer.side() * layer.side(),
        count * layer.outputs());
  }

  private static float[][] byPicture(float[][] pixels, int count, int channels) {
    float[][] rows = new float[count][pixels.length * channels];
    for (int pixel = 0; pixel < pixels.length; pixel++) {
      for (int picture = 0; picture < count; picture++) {
        System.arraycopy(
            pixels[pixel], picture * channels, rows[picture], pixel * channels, channels);
      }
    }
    return rows;
  }

  @Override
  public void close() {
    for (Scratch scratch = idle.poll(); scratch != null; scratch = idle.poll()) {
      scratch.close();
    }
    stem.close();
    layers.forEach(Convolution::close);
  }
}
