package org.topofm.network.train;

import com.fasterxml.jackson.databind.node.ObjectNode;
import org.topofm.core.io.Json;
import org.topofm.network.ResNetLayer;

/**
 * How the network is fine-tuned.
 *
 * @param frozenStages how many of the four stages stay as they are; the stem is frozen with the
 *     first
 * @param balanced whether each class, and each subject within it, weighs the same in the loss
 * @param validation the share of each class's subjects that is held out
 * @param patience training stops after this many epochs without a lower validation loss; 0 never
 *     stops early
 * @param headPerFeature whether each feature's maps have their own classifier. One for all cannot
 *     tell a feature that rises in a class from one that falls.
 * @param epochSize the most pictures that an epoch trains on, and twice the most that it validates
 *     on; 0 for all
 */
public record TuningOptions(
    int frozenStages,
    String optimiser,
    double learningRate,
    double weightDecay,
    String schedule,
    int batch,
    int epochs,
    boolean balanced,
    Augmentation augmentation,
    double validation,
    int patience,
    boolean headPerFeature,
    int epochSize) {
  public static final TuningOptions DEFAULT =
      new TuningOptions(
          3,
          "adam",
          1e-4,
          0,
          "cosine",
          32,
          5,
          true,
          new Augmentation(false, 0, 0),
          0.15,
          2,
          false,
          0);

  /** The same for a network that ends with {@code stage}, which always trains. */
  public TuningOptions upTo(int stage) {
    return new TuningOptions(
        Math.min(frozenStages, stage - 1),
        optimiser,
        learningRate,
        weightDecay,
        schedule,
        batch,
        epochs,
        balanced,
        augmentation,
        validation,
        patience,
        headPerFeature,
        epochSize);
  }

  /** The fields that stored digests cover. Those that came later count only where they are set. */
  public ObjectNode digestFields() {
    return Json.withoutDefaults(this, DEFAULT, "headPerFeature", "epochSize");
  }

  /** How many of these pictures an epoch takes. */
  public int perEpoch(int pictures) {
    return epochSize == 0 ? pictures : Math.min(epochSize, pictures);
  }

  /** The first stage, as {@link ResNetLayer} counts them, that trains. */
  int firstTrained() {
    return frozenStages == 0 ? 0 : frozenStages + 1;
  }

  /**
   * The learning rate of an epoch, counted from 0. The step schedule divides it by ten after each
   * third.
   */
  double rate(int epoch) {
    return learningRate
        * switch (schedule) {
          case "cosine" -> (1 + Math.cos(Math.PI * epoch / epochs)) / 2;
          case "step" -> Math.pow(0.1, Math.floor(3.0 * epoch / epochs));
          default -> 1;
        };
  }
}
