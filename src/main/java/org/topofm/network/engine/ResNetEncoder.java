package org.topofm.network.engine;

import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.topofm.core.BadInputException;
import org.topofm.core.Progress;
import org.topofm.core.Workers;
import org.topofm.core.io.Json;
import org.topofm.core.math.OneDnn;
import org.topofm.map.topomap.Picture;
import org.topofm.network.Encoder;
import org.topofm.network.ResNetLayer;
import org.topofm.network.weights.Weights;

/**
 * Embeds pictures with a ResNet. The engine starts on first use, so a run from a warm cache never
 * loads it.
 */
public final class ResNetEncoder implements Encoder {
  private final Weights weights;
  private final EngineOptions options;
  private @Nullable String key;
  private @Nullable Engine engine;

  public ResNetEncoder(Weights weights, EngineOptions options) {
    this.weights = weights;
    this.options = options.resolved();
    Pooling.requireRoom(weights.net().pooling(), weights.net().outputSide());
  }

  @Override
  public String name() {
    return weights.name();
  }

  @Override
  public int side() {
    return weights.net().side();
  }

  @Override
  public int width() {
    return weights.net().width();
  }

  @Override
  public String layer() {
    return weights.net().layer();
  }

  @Override
  public String source() {
    int stage = weights.net().stage();
    int parts = weights.net().pooling();
    return (parts > 1
            ? "the output of stage " + stage
            : stage == ResNetLayer.LAST_STAGE
                ? "the pool5 layer"
                : "the mean output of stage " + stage)
        + " of ResNet-18"
        + Encoder.overParts(parts);
  }

  /** The engines agree in float32, so there the engine is no part of it. */
  @Override
  public synchronized String key() {
    if (key == null) {
      String bits = options.int8() && !Int8Sums.exact() ? " with 7-bit weights" : "";
      key = weights.sha256() + Json.compact(weights.scaling()) + options.precision().key() + bits;
      key += weights.net().standard() ? "" : " " + layer() + " of " + side();
      key +=
          Device.key(options.engine()) + (options.torch() && options.bfloat16() ? " by torch" : "");
    }
    return key;
  }

  @Override
  public Map<String, String> describe() {
    Map<String, String> facts = Device.describe(options);
    facts.putAll(Map.of("weights", weights.name(), "sha256", weights.sha256()));
    return facts;
  }

  @Override
  public Optional<String> advice() {
    return Machine.advice(options);
  }

  @Override
  public float[][] embed(
      int count, IntFunction<Picture> pictures, Workers workers, Progress progress) {
    Engine running = engine();
    return inBatches(
        count,
        running.batch(),
        workers,
        progress,
        batch -> running.embed(batch.mapToObj(pictures).toList()));
  }

  /** The rows that {@code body} gives for the numbers of each batch. */
  public static float[][] inBatches(
      int count,
      int size,
      Workers workers,
      Progress progress,
      Function<IntStream, float[][]> body) {
    float[][] rows = new float[count][];
    workers.forEach(
        (count + size - 1) / size,
        batch -> {
          IntStream numbers = IntStream.range(batch * size, Math.min(count, (batch + 1) * size));
          float[][] part = GpuLanes.embedding(() -> body.apply(numbers));
          System.arraycopy(part, 0, rows, batch * size, part.length);
          progress.advance(part.length);
        });
    return rows;
  }

  private synchronized Engine engine() {
    if (engine == null) {
      engine = start();
    }
    return engine;
  }

  private Engine start() {
    if (options.engine() == EngineOptions.Kind.ONNXRUNTIME) {
      return new OnnxEngine(OnnxEngine.model(weights, options.int8()), weights.scaling(), side());
    }
    if (!options.bfloat16()) {
      return start(options);
    }
    if (!options.torch() && !OneDnn.hasBfloat16()) {
      throw new BadInputException(
          "--precision bfloat16",
          "this processor has no instructions for it",
          "pass --precision float32");
    }
    return new CheckedEngine(
        start(options),
        start(new EngineOptions(options.engine(), EngineOptions.Precision.FLOAT32)));
  }

  private Engine start(EngineOptions how) {
    if (how.torch() || Device.onGpu()) {
      return how.stages(weights, 0, ResNetLayer.STAGES);
    }
    return how.bfloat16()
        ? new OneDnnEngine(weights.net(), weights.scaling())
        : new GemmEngine(weights.net(), weights.scaling());
  }

  @Override
  public synchronized void close() {
    if (engine != null) {
      engine.close();
      engine = null;
    }
  }
}
