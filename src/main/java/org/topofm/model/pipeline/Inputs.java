package org.topofm.model.pipeline;

import java.util.List;
import java.util.function.UnaryOperator;
import org.topofm.core.Keyed;
import org.topofm.feature.signal.SignalOptions;
import org.topofm.network.train.TuningOptions;

/**
 * What a pipeline's table holds.
 *
 * @param recipe no channels in it means all of the cohort's
 * @param finetune the ways to fine-tune the network, of which each fold chooses one; none if it is
 *     frozen
 */
public record Inputs(List<Block> blocks, Recipe recipe, List<TuningOptions> finetune) {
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
      IMPORTED,
      /** Covariates, which are named in place of features. */
      COVARIATES;

      public static List<Kind> configurable() {
        return List.of(HANDCRAFTED, SCALED, DEEP, IMPORTED, COVARIATES);
      }
    }

    public boolean deep() {
      return kind == Kind.DEEP;
    }

    /** Whether its features are computed from the signal. */
    public boolean computed() {
      return kind != Kind.IMPORTED && kind != Kind.COVARIATES;
    }

    /** Whether the maps' scaling applies to it. */
    public boolean scaled() {
      return kind == Kind.SCALED || kind == Kind.SCALED_CHANNELS || deep();
    }
  }

  public Inputs with(SignalOptions signal) {
    return with(recipe.with(signal));
  }

  /** What the blocks of one kind name. */
  public List<String> named(Block.Kind kind) {
    return blocks.stream()
        .filter(block -> block.kind == kind)
        .flatMap(block -> block.features.stream())
        .toList();
  }

  /** The same with other names of sets and features in each computed block. */
  public Inputs naming(UnaryOperator<List<String>> change) {
    return new Inputs(
        blocks.stream()
            .map(
                block ->
                    block.computed()
                        ? new Block(block.kind, change.apply(block.features), block.weight)
                        : block)
            .toList(),
        recipe,
        finetune);
  }

  public Inputs with(Recipe other) {
    return new Inputs(blocks, other, finetune);
  }

  public Inputs with(Network other) {
    return with(recipe.with(other));
  }
}
