package org.topofm.model.pipeline;

import org.topofm.core.BadInputException;
import org.topofm.network.InputScaling;
import org.topofm.network.ResNetLayer;
import org.topofm.network.engine.EngineOptions;
import org.topofm.network.weights.Backbone;
import org.topofm.network.weights.Catalogue;
import org.topofm.network.weights.Weights;

/**
 * What embeds the maps, and where it is read: at a layer if that is not empty, else at a stage. A
 * config or a flag leaves the weights open, and what stores a recipe names them.
 *
 * @param name empty for whichever weights are given
 * @param stage the stage of a ResNet that gives the embedding
 * @param pooling over how many parts a side its output is averaged
 */
public record Network(
    String name,
    String sha256,
    InputScaling scaling,
    String precision,
    int stage,
    String layer,
    int pooling) {
  public static final Network DEFAULT = open("", ResNetLayer.LAST_STAGE, 1);

  private static Network open(String name, int stage, int pooling) {
    return new Network(name, "", InputScaling.UNKNOWN, "", stage, "", pooling);
  }

  /** Whether it is the untrained network, whatever weights are given. */
  public boolean untrained() {
    return name.equals(Weights.UNTRAINED);
  }

  /** The same stage and pooling, of the untrained network or of whichever weights are given. */
  public Network untrained(boolean wanted) {
    return open(wanted ? Weights.UNTRAINED : "", stage, pooling);
  }

  public Network at(int otherStage, int parts) {
    return open(name, otherStage, parts);
  }

  /** The same stage and pooling, of these weights. */
  public Network of(Backbone weights, EngineOptions engine) {
    return new Network(
        weights.name(),
        weights.sha256(),
        weights.scaling(),
        engine.precision().key(),
        stage,
        weights.layer(),
        pooling);
  }

  /** The name under which topofm can find these weights by itself. */
  public String published() {
    if (untrained()) {
      return name;
    }
    return Catalogue.builtIn()
        .withHash(sha256)
        .orElseThrow(
            () ->
                new BadInputException(
                    name,
                    "the model needs these weights (SHA-256 " + sha256 + ")",
                    "pass the file with --weights"))
        .name();
  }
}
