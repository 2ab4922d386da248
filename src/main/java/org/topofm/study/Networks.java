package org.topofm.study;

import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.topofm.config.Pipeline;
import org.topofm.network.engine.Embedder;
import org.topofm.network.engine.EngineOptions;
import org.topofm.network.weights.Weights;

/** The two networks that a run may need, each loaded on first use. */
public final class Networks implements AutoCloseable {
  private final Supplier<Embedder> loader;
  private final EngineOptions engine;
  private final Map<Boolean, Embedder> loaded = new TreeMap<>();

  public Networks(Supplier<Weights> given, EngineOptions engine) {
    this.loader = () -> new Embedder(given.get(), engine);
    this.engine = engine;
  }

  /** The network of a deep pipeline. */
  public synchronized Embedder of(Pipeline pipeline) {
    return pipeline.untrained()
        ? loaded.computeIfAbsent(true, key -> new Embedder(Weights.untrained(), engine))
        : given();
  }

  /** The network with the user's weights. */
  public synchronized Embedder given() {
    return loaded.computeIfAbsent(false, key -> loader.get());
  }

  /** The name of a pipeline's weights; empty if it is not deep. */
  String name(Pipeline pipeline) {
    return pipeline.deep()
        ? of(pipeline).weights().name() + (pipeline.finetune() != null ? ", fine-tuned" : "")
        : "";
  }

  /** The weights, engine and precision in use; empty if no network was. */
  synchronized Map<String, String> describe() {
    return loaded.values().stream().findFirst().map(Embedder::describe).orElse(Map.of());
  }

  @Override
  public synchronized void close() {
    loaded.values().forEach(Embedder::close);
  }
}
