package org.topofm.network.engine;

import ai.onnxruntime.OnnxTensor;
import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtLoggingLevel;
import ai.onnxruntime.OrtSession;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.topofm.core.io.AtomicFile;
import org.topofm.network.InputScaling;
import org.topofm.network.ResNetLayer;
import org.topofm.network.weights.Weights;
import org.topofm.topomap.Picture;

/** Runs the network on ONNX Runtime, from a graph that is built from the loaded weights. */
public final class OnnxEngine implements Engine {
  private final int side;

  private final OrtSession session;
  private final ThreadLocal<InputWriter> writers;
  private final Queue<FloatBuffer> idle = new ConcurrentLinkedQueue<>();

  OnnxEngine(byte[] model, InputScaling scaling, int side) {
    this.side = side;
    writers = ThreadLocal.withInitial(() -> new InputWriter(scaling, side));
    OrtEnvironment environment =
        OrtEnvironment.getEnvironment(OrtLoggingLevel.ORT_LOGGING_LEVEL_ERROR);
    try (OrtSession.SessionOptions options = new OrtSession.SessionOptions()) {
      options.setIntraOpNumThreads(1);
      session = environment.createSession(model, options);
    } catch (OrtException e) {
      throw new IllegalStateException("ONNX Runtime refused the network: " + e.getMessage(), e);
    }
  }

  /** Writes the graph that this engine runs. */
  public static void writeModel(Weights weights, boolean int8, Path file) {
    AtomicFile.write(file, out -> out.write(model(weights, int8)));
  }

  static byte[] model(Weights weights, boolean int8) {
    return (int8 ? Int8Graph.of(weights, hasDotProducts()) : OnnxGraph.of(weights.net(), false))
        .bytes(weights.card());
  }

  /** Whether the processor is known to sum 8-bit products in 32 bits: ARM, or x86 with VNNI. */
  static boolean hasDotProducts() {
    if (System.getProperty("os.arch").equals("aarch64")) {
      return true;
    }
    try (Stream<String> lines = Files.lines(Path.of("/proc/cpuinfo"))) {
      return lines.anyMatch(line -> line.contains("avx512_vnni") || line.contains("avx_vnni"));
    } catch (IOException e) {
      return false;
    }
  }

  /** Larger batches are no faster here, and cost cache. */
  @Override
  public int batch() {
    return Engine.batchOf(1, side);
  }

  @Override
  public float[][] embed(List<Picture> pictures) {
    float[][] rows = new float[pictures.size()][];
    run(
        pictures,
        (name, values) -> {
          for (int i = 0; i < rows.length; i++) {
            rows[i] = new float[values.limit() / rows.length];
            values.get(rows[i]);
          }
        });
    return rows;
  }

  /** Passes each of the graph's outputs, by name, to {@code visitor}. */
  void run(List<Picture> pictures, BiConsumer<String, FloatBuffer> visitor) {
    int values = writers.get().values();
    FloatBuffer input =
        Objects.requireNonNullElseGet(
            idle.poll(),
            () ->
                ByteBuffer.allocateDirect(4 * batch() * values)
                    .order(ByteOrder.nativeOrder())
                    .asFloatBuffer());
    input.clear().limit(pictures.size() * values);
    for (int i = 0; i < pictures.size(); i++) {
      writers.get().write(pictures.get(i), input, i, true);
    }
    try (OnnxTensor tensor =
            OnnxTensor.createTensor(
                OrtEnvironment.getEnvironment(),
                input,
                new long[] {pictures.size(), 3, side, side});
        OrtSession.Result result = session.run(Map.of(ResNetLayer.INPUT, tensor))) {
      result.forEach(
          output ->
              visitor.accept(output.getKey(), ((OnnxTensor) output.getValue()).getFloatBuffer()));
    } catch (OrtException e) {
      throw new IllegalStateException("ONNX Runtime failed: " + e.getMessage(), e);
    } finally {
      idle.add(input);
    }
  }

  @Override
  public void close() {
    try {
      session.close();
    } catch (OrtException e) {
      throw new IllegalStateException(e);
    }
  }
}
