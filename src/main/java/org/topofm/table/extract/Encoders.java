package org.topofm.table.extract;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.topofm.core.Listener;
import org.topofm.core.Text;
import org.topofm.map.topomap.Picture;
import org.topofm.model.pipeline.Fit;
import org.topofm.model.pipeline.Network;
import org.topofm.model.pipeline.Origin;
import org.topofm.model.pipeline.Pipeline;
import org.topofm.model.pipeline.Recipe;
import org.topofm.network.Encoder;
import org.topofm.network.engine.EngineOptions;
import org.topofm.network.weights.Backbone;
import org.topofm.network.weights.Weights;

/** The networks that a run may need, each loaded on first use. */
public final class Encoders implements AutoCloseable {
  private record Use(Network network, int side) {}

  private final Supplier<? extends Backbone> loader;
  private final EngineOptions engine;
  private final Map<Boolean, Backbone> loaded = new TreeMap<>();
  private final Map<Use, Encoder> encoders = new HashMap<>();

  public Encoders(Supplier<? extends Backbone> given, EngineOptions engine) {
    this.loader = given;
    this.engine = engine;
  }

  public EngineOptions engine() {
    return engine;
  }

  /** The network of a deep pipeline. */
  public Encoder of(Pipeline pipeline) {
    return of(pipeline.inputs().recipe());
  }

  /** A recipe's network, for maps of its size. */
  public Encoder of(Recipe recipe) {
    return of(recipe.network(), recipe.maps().style().size());
  }

  private synchronized Encoder of(Network network, int side) {
    return encoders.computeIfAbsent(
        new Use(network, side),
        use -> engine.encoder(backbone(network), network.stage(), network.pooling(), side));
  }

  public synchronized Backbone backbone(Network network) {
    return loaded.computeIfAbsent(
        network.untrained(), untrained -> untrained ? Weights.untrained() : loader.get());
  }

  /** A network with its weights and precision named, as a recipe stores it. */
  public Network named(Network network) {
    return network.of(backbone(network), engine);
  }

  /**
   * Loads the network of an origin, and gives that origin with the weights named and with what they
   * were fitted on.
   */
  public Origin embedding(Origin origin, Listener listener) {
    Network network = origin.recipe().network();
    check(network, origin.recipe().maps().style().size(), listener);
    List<Fit> tuned =
        Fit.of(backbone(network)).stream().filter(fit -> fit.part() == Fit.Part.WEIGHTS).toList();
    return origin.with(origin.recipe().with(named(network))).plus(tuned);
  }

  /** Loads a deep pipeline's network, and refuses one that it cannot use. */
  public void check(Pipeline pipeline, Listener listener) {
    check(pipeline.network(), side(pipeline), listener);
    if (pipeline.finetunes()) {
      tunable(pipeline);
    }
  }

  /** Loads a network, and warns of settings that its file overrules. */
  private void check(Network network, int side, Listener listener) {
    Encoder encoder = of(network, side);

    String layer = backbone(network).layer();
    int own =
        Origin.of(encoder.name(), backbone(network).tuned())
            .map(tuned -> tuned.recipe().network())
            .orElse(Network.DEFAULT)
            .stage();
    if (!layer.isEmpty() && network.stage() != own) {
      listener.warn(
          encoder.name() + " is read at its layer " + layer + ", so the stage has no effect.");
    }
    if (encoder.side() != side && side != Picture.SIDE) {
      listener.warn(
          Text.format(
              "%s takes pictures of %d pixels, so maps are drawn at that size, not at %d.",
              encoder.name(), encoder.side(), side));
    }
  }

  /** A pipeline's network as fine-tuning takes it. */
  public Weights tunable(Pipeline pipeline) {
    Network network = pipeline.network();
    return backbone(network)
        .resNet("fine-tuning")
        .upTo(network.stage(), side(pipeline))
        .pooled(network.pooling());
  }

  /** What a pipeline's weights were fitted on, if anything. */
  public List<Fit> fits(Pipeline pipeline) {
    return pipeline.deep() ? Fit.of(backbone(pipeline.network())) : List.of();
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

  private static int side(Pipeline pipeline) {
    return pipeline.inputs().recipe().maps().style().size();
  }
}
