package org.topofm.network.engine;

import ai.onnxruntime.OnnxJavaType;
import ai.onnxruntime.OnnxTensor;
import ai.onnxruntime.OnnxValue;
import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtLoggingLevel;
import ai.onnxruntime.OrtSession;
import ai.onnxruntime.providers.OrtCUDAProviderOptions;
import java.nio.FloatBuffer;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.BiConsumer;
import org.topofm.core.BadInputException;
import org.topofm.core.Text;
import org.topofm.core.math.Floats;
import org.topofm.map.topomap.Picture;
import org.topofm.network.InputScaling;
import org.topofm.network.weights.ImageInput;

/**
 * An ONNX model that takes pictures, loaded into ONNX Runtime. Each run takes its caller's thread
 * alone.
 */
final class OnnxSession implements AutoCloseable {
  private final String name;
  private final ImageInput input;
  private final OrtSession session;
  private final ThreadLocal<InputWriter> writers;
  private final Queue<FloatBuffer> idle = new ConcurrentLinkedQueue<>();

  /**
   * @param input with its side settled; its batch is the most pictures that a run takes
   */
  OnnxSession(String name, byte[] model, ImageInput input, InputScaling scaling) {
    this.name = name;
    this.input = input;
    writers = ThreadLocal.withInitial(() -> new InputWriter(scaling, input.side()));
    OrtEnvironment environment = OnnxRuntime.environment();
    try (OrtSession.SessionOptions options = new OrtSession.SessionOptions()) {
      options.setIntraOpNumThreads(1);
      options.setSessionLogLevel(OrtLoggingLevel.ORT_LOGGING_LEVEL_FATAL);
      gpu().ifPresent(gpu -> useGpu(options, gpu.number()));
      session = environment.createSession(model, options);
    } catch (OrtException e) {
      throw refused("load", e);
    }
  }

  static Optional<Gpu> gpu() {
    return Device.gpuOf(EngineOptions.Kind.ONNXRUNTIME);
  }

  private static void useGpu(OrtSession.SessionOptions options, int number) {
    try (OrtCUDAProviderOptions cuda = new OrtCUDAProviderOptions(number)) {
      // Newer GPUs would otherwise round float32 to ten bits.
      cuda.add("use_tf32", "0");
      options.addCUDA(cuda);
    } catch (OrtException e) {
      throw new BadInputException(
          "--device cuda",
          "ONNX Runtime cannot start CUDA (" + reason(e) + ")",
          "update NVIDIA's driver, or pass --device cpu");
    }
  }

  private static String reason(OrtException cause) {
    return String.valueOf(cause.getMessage())
        .replaceFirst("(?s).*(message|FAIL ): ", "")
        .lines()
        .findFirst()
        .orElse("");
  }

  /** Passes each of the graph's float32 outputs, by name, to {@code visitor}. */
  void run(List<Picture> pictures, BiConsumer<String, OnnxTensor> visitor) {
    int values = input.colours() * input.side() * input.side();
    FloatBuffer buffer =
        Objects.requireNonNullElseGet(
            idle.poll(), () -> Floats.direct((long) input.batch() * values));
    buffer.clear().limit(pictures.size() * values);
    for (int i = 0; i < pictures.size(); i++) {
      if (input.colours() == 1) {
        writers.get().writeGrey(pictures.get(i), buffer, i);
      } else {
        writers.get().write(pictures.get(i), buffer, i, input.planar());
      }
    }
    try (OnnxTensor tensor =
            OnnxTensor.createTensor(
                OnnxRuntime.environment(), buffer, input.shape(pictures.size()));
        OrtSession.Result result = session.run(Map.of(input.name(), tensor))) {
      for (Map.Entry<String, OnnxValue> output : result) {
        if (output.getValue() instanceof OnnxTensor value
            && value.getInfo().type == OnnxJavaType.FLOAT) {
          visitor.accept(output.getKey(), value);
        }
      }
    } catch (OrtException e) {
      throw refused("run", e);
    } finally {
      idle.add(buffer);
    }
  }

  private BadInputException refused(String step, OrtException cause) {
    return new BadInputException(
        name,
        Text.format(
            "ONNX Runtime cannot %s the model on pictures of %d pixels (%s)",
            step, input.side(), reason(cause)),
        "export it again with standard operators and an earlier operator set, or draw the maps at"
            + " its size");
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
