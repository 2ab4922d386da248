package org.topofm.network.torch;

import java.nio.FloatBuffer;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.bytedeco.javacpp.PointerScope;
import org.bytedeco.pytorch.Tensor;
import org.topofm.core.math.Floats;
import org.topofm.map.topomap.Picture;
import org.topofm.network.ResNetLayer;
import org.topofm.network.engine.InputWriter;
import org.topofm.network.engine.Pooling;
import org.topofm.network.engine.StagedEngine;
import org.topofm.network.weights.Weights;

/** Runs some stages of the network on LibTorch. */
final class TorchEngine implements StagedEngine {
  private final LibTorch library;
  private final Weights weights;
  private final ResNetLayer first;
  private final int batch;
  private final PointerScope parameters;
  private final TorchNetwork network;
  private final Queue<FloatBuffer> idle = new ConcurrentLinkedQueue<>();

  TorchEngine(
      LibTorch library, Weights weights, List<ResNetLayer> layers, boolean bfloat16, int batch) {
    this.library = library;
    this.weights = weights;
    this.batch = batch;
    first = layers.get(0);
    try (PointerScope scope = LibTorch.newScope()) {
      network = new TorchNetwork(library, weights.net(), layers, bfloat16);
      parameters = scope.extend();
    }
  }

  @Override
  public int batch() {
    return batch;
  }

  @Override
  public float[][] embed(List<Picture> pictures) {
    return embed(pictures.size(), drawn(pictures));
  }

  @Override
  public float[][] embed(int count, Consumer<FloatBuffer> fill) {
    // Apple's GPU has no adaptive pooling into parts that do not divide the picture.
    return weights.net().pooling() == 1
        ? run(count, fill, network::embed)
        : Pooling.of(weights.net(), true).rows(run(count, fill, this::output));
  }

  @Override
  public float[][] activations(List<Picture> pictures) {
    return run(pictures.size(), drawn(pictures), this::output);
  }

  private Tensor output(Tensor input) {
    return network.forward(input).permute(0, 2, 3, 1);
  }

  private Consumer<FloatBuffer> drawn(List<Picture> pictures) {
    return buffer -> new InputWriter(weights.scaling(), first.inputSide()).write(pictures, buffer);
  }

  private float[][] run(int count, Consumer<FloatBuffer> fill, UnaryOperator<Tensor> pass) {
    FloatBuffer buffer =
        Objects.requireNonNullElseGet(
            idle.poll(), () -> Floats.direct((long) batch * first.inputValues()));
    try {
      fill.accept(buffer.duplicate());
      return library.scoped(
          1, () -> LibTorch.rows(pass.apply(library.input(buffer, count, first))));
    } finally {
      idle.add(buffer);
    }
  }

  @Override
  public void close() {
    library.free(parameters);
  }
}
