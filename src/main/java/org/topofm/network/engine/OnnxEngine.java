package org.topofm.network.engine;

import java.nio.FloatBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.function.BiConsumer;
import org.topofm.core.io.AtomicFile;
import org.topofm.map.topomap.Picture;
import org.topofm.network.InputScaling;
import org.topofm.network.ResNetLayer;
import org.topofm.network.weights.ImageInput;
import org.topofm.network.weights.Weights;

/** Runs the network on ONNX Runtime, from a graph that is built from the loaded weights. */
public final class OnnxEngine implements Engine {

  private final int batch;
  private final OnnxSession session;

  OnnxEngine(byte[] model, InputScaling scaling, int side) {
    // On a CPU larger batches are no faster, and cost cache.
    batch = OnnxSession.gpu().isPresent() ? GpuLanes.batch(side) : Engine.batchOf(1, side);
    session =
        new OnnxSession(
            "ResNet-18",
            model,
            new ImageInput(ResNetLayer.INPUT, batch, 3, side, true, true),
            scaling);
  }

  /** Writes the graph that this engine runs. */
  public static void writeModel(Weights weights, boolean int8, Path file) {
    AtomicFile.write(file, out -> out.write(model(weights, int8)));
  }

  static byte[] model(Weights weights, boolean int8) {
    return (int8 ? Int8Graph.of(weights, Int8Sums.exact()) : OnnxGraph.of(weights.net(), false))
        .bytes(weights.card());
  }

  @Override
  public int batch() {
    return batch;
  }

  @Override
  public float[][] embed(List<Picture> pictures) {
    float[][] rows = new float[pictures.size()][];
    run(
        pictures,
        (name, values) -> {
          for (int i = 0; i < rows.length && !name.equals(OnnxGraph.LOGITS); i++) {
            rows[i] = new float[values.limit() / rows.length];
            values.get(rows[i]);
          }
        });
    return rows;
  }

  /** Passes each of the graph's outputs, by name, to {@code visitor}. */
  void run(List<Picture> pictures, BiConsumer<String, FloatBuffer> visitor) {
    session.run(pictures, (name, tensor) -> visitor.accept(name, tensor.getFloatBuffer()));
  }

  @Override
  public void close() {
    session.close();
  }
}
