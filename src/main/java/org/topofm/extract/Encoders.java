package org.topofm.extract;

import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.topofm.network.Encoder;
import org.topofm.network.engine.EngineOptions;
import org.topofm.network.engine.ResNetEncoder;
import org.topofm.network.weights.Weights;
import org.topofm.pipeline.Pipeline;

/** The two networks that a run may need, each loaded on first use. */
public final class Encoders implements AutoCloseable {
  private final Supplier<ResNetEncoder> loader;
  private final EngineOptions engine;
  private final Map<Boolean, ResNetEncoder> loaded = new TreeMap<>();

  public Encoders(Supplier<Weights> given, EngineOptions engine) {
    this.loader = () -> new ResNetEncoder(given.get(), engine);
    this.engine = engine;
  }

  /** The network of a deep pipeline. */
  public Encoder of(Pipeline pipeline) {
    return resNet(pipeline);
  }

  /** The same as a ResNet, for fine-tuning and for what a bundle records. */
  public synchronized ResNetEncoder resNet(Pipeline pipeline) {
    return pipeline.inputs().untrained()
        ? loaded.computeIfAbsent(true, key -> new ResNetEncoder(Weights.untrained(), engine))
        : given();
  }

  /** The network with the user's weights. */
  public synchronized ResNetEncoder given() {
    return loaded.computeIfAbsent(false, key -> loader.get());
  }

  /** Whom a pipeline's weights were fine-tuned on. */
  public Weights.Seen seen(Pipeline pipeline) {
    return pipeline.deep() ? resNet(pipeline).weights().seen() : Weights.Seen.NOBODY;
  }

  /** The name of a pipeline's weights; empty if it is not deep. */
  public String name(Pipeline pipeline) {
    return pipeline.deep()
        ? of(pipeline).name() + (pipeline.inputs().finetune() != null ? ", fine-tuned" : "")
        : "";
  }

  /** The weights, engine and precision in use; empty if no network was. */
  public synchronized Map<String, String> describe() {
    return loaded.values().stream().findFirst().map(ResNetEncoder::describe).orElse(Map.of());
  }

  @Override
  public synchronized void close() {
    loaded.values().forEach(ResNetEncoder::close);
  }
}
