package org.topofm.extract;

import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.topofm.network.Encoder;
import org.topofm.network.engine.EngineOptions;
import org.topofm.network.engine.ResNetEncoder;
import org.topofm.network.weights.Weights;
import org.topofm.pipeline.Inputs;
import org.topofm.pipeline.Pipeline;

/** The networks that a run may need, each loaded on first use. */
public final class Encoders implements AutoCloseable {
  private record Use(Inputs.Network network, int side) {}

  private final Supplier<Weights> loader;
  private final EngineOptions engine;
  private final Map<Boolean, Weights> loaded = new TreeMap<>();
  private final Map<Use, ResNetEncoder> encoders = new HashMap<>();

  public Encoders(Supplier<Weights> given, EngineOptions engine) {
    this.loader = given;
    this.engine = engine;
  }

  /** The network of a deep pipeline. */
  public ResNetEncoder of(Pipeline pipeline) {
    return of(pipeline.inputs().network(), pipeline.inputs().recipe().maps().style().size());
  }

  /** A network for pictures of a side. */
  public synchronized ResNetEncoder of(Inputs.Network network, int side) {
    Weights weights =
        loaded.computeIfAbsent(
            network.untrained(), untrained -> untrained ? Weights.untrained() : loader.get());
    return encoders.computeIfAbsent(
        new Use(network, side),
        use -> new ResNetEncoder(weights.upTo(network.stage(), side), engine));
  }

  /** Whom a pipeline's weights were fine-tuned on. */
  public Weights.Seen seen(Pipeline pipeline) {
    return pipeline.deep() ? of(pipeline).weights().seen() : Weights.Seen.NOBODY;
  }

  /** The name of a pipeline's weights; empty if it is not deep. */
  public String name(Pipeline pipeline) {
    return pipeline.deep()
        ? of(pipeline).name() + (pipeline.finetunes() ? ", fine-tuned" : "")
        : "";
  }

  /** The weights, engine and precision in use; empty if no network was. */
  public synchronized Map<String, String> describe() {
    return encoders.entrySet().stream()
        .min(Comparator.comparing(each -> each.getKey().network().untrained()))
        .map(each -> each.getValue().describe())
        .orElse(Map.of());
  }

  @Override
  public synchronized void close() {
    encoders.values().forEach(Encoder::close);
  }
}
