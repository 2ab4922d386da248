package org.topofm.model.pipeline;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.topofm.core.BadInputException;
import org.topofm.core.Keyed;
import org.topofm.core.Names;
import org.topofm.feature.signal.SignalOptions;
import org.topofm.network.ResNetLayer;
import org.topofm.network.train.TuningOptions;

/**
 * What a pipeline's table holds.
 *
 * @param recipe no channels in it means all of the cohort's
 * @param finetune the ways to fine-tune the network, of which each fold chooses one; none if it is
 *     frozen
 */
public record Inputs(
    List<Block> blocks, Recipe recipe, Network network, List<TuningOptions> finetune) {
  /** A run of columns. */
  public record Block(Kind kind, List<String> features, double weight) {
    /** What a block holds of its features. A config names them so. */
    public enum Kind implements Keyed {
      /** Their values. */
      HANDCRAFTED,
      /** What their maps show: each cell's value, on the scale of 0 to 1. */
      SCALED,
      /**
       * Every channel's value on that scale, shown or not. Only bundles before version 4 have it.
       */
      SCALED_CHANNELS,
      /** The embeddings of their maps. */
      DEEP,
      /** The columns of files, which are named in place of features. */
      IMPORTED;

      public static List<Kind> configurable() {
        return List.of(HANDCRAFTED, SCALED, DEEP, IMPORTED);
      }
    }

    public boolean deep() {
      return kind == Kind.DEEP;
    }

    /** Whether the maps' scaling applies to it. */
    public boolean scaled() {
      return kind == Kind.SCALED || kind == Kind.SCALED_CHANNELS || deep();
    }
  }

  /**
   * What embeds the maps.
   *
   * @param untrained whether it is the untrained network, whatever the weights
   * @param stage the stage of a ResNet that gives the embedding
   * @param pooling over how many parts a side its output is averaged
   */
  public record Network(boolean untrained, int stage, int pooling) {
    public static final Network DEFAULT = new Network(false, ResNetLayer.LAST_STAGE, 1);

    /** The same network at the stage and with the pooling that a user named, where they did. */
    public Network with(@Nullable Integer otherStage, @Nullable String parts) {
      int at = Objects.requireNonNullElse(otherStage, stage);
      if (at < 1 || at > ResNetLayer.LAST_STAGE) {
        throw new BadInputException(
            "--stage", at + " is not a stage of ResNet-18", "give 1, 2, 3 or 4");
      }
      return new Network(
          untrained, at, parts == null ? pooling : pooled("--pooling", parts).pooling);
    }

    /** The same network with a pooling that a user named. */
    public Network pooled(Object where, String parts) {
      return new Network(
          untrained,
          stage,
          Integer.parseInt(Names.require(where, "pooling", parts, List.of("1", "2", "4"))));
    }
  }

  public Inputs with(SignalOptions signal) {
    return with(recipe.with(signal));
  }

  public Inputs with(Recipe other) {
    return new Inputs(blocks, other, network, finetune);
  }

  public Inputs with(Network other) {
    return new Inputs(blocks, recipe, other, finetune);
  }
}
