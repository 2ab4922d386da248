package org.topofm.pipeline;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.topofm.network.train.TuningOptions;
import org.topofm.signal.SignalOptions;

/**
 * What a pipeline's table holds.
 *
 * @param recipe no channels in it means all of the cohort's
 * @param untrained whether deep blocks use the untrained network, whatever the weights
 * @param finetune how the network is fine-tuned in each fold, if it is
 */
public record Inputs(
    List<Block> blocks, Recipe recipe, boolean untrained, @Nullable TuningOptions finetune) {
  /** A run of columns: the values of some features, or the embeddings of their maps. */
  public record Block(boolean deep, List<String> features, double weight) {}

  public Inputs with(SignalOptions signal) {
    return new Inputs(blocks, recipe.with(signal), untrained, finetune);
  }
}
