package org.topofm.config;

import java.util.List;
import org.topofm.network.train.Augmentation;
import org.topofm.network.train.TuningOptions;

/** Reads a config's {@code finetune} section. */
final class TuningReader {
  private TuningReader() {}

  static TuningOptions read(Setting section, TuningOptions base) {
    section.allow(
        "frozen-stages",
        "optimiser",
        "learning-rate",
        "weight-decay",
        "schedule",
        "batch",
        "epochs",
        "class-weights",
        "mirror",
        "shift",
        "noise",
        "validation",
        "patience");
    return new TuningOptions(
        section.whole("frozen-stages", base.frozenStages(), 0, 3),
        section.choice("optimiser", base.optimiser(), List.of("adam", "sgd")),
        section.number("learning-rate", base.learningRate(), 1e-9, 10),
        section.number("weight-decay", base.weightDecay(), 0, 10),
        section.choice("schedule", base.schedule(), List.of("constant", "cosine", "step")),
        section.whole("batch", base.batch(), 1, 4096),
        section.whole("epochs", base.epochs(), 1, 10_000),
        section
            .choice(
                "class-weights", base.balanced() ? "balanced" : "none", List.of("balanced", "none"))
            .equals("balanced"),
        new Augmentation(
            section.flag("mirror", base.augmentation().mirror()),
            section.whole("shift", base.augmentation().shift(), 0, 64),
            section.whole("noise", base.augmentation().noise(), 0, 128)),
        section.number("validation", base.validation(), 0.01, 0.5),
        section.whole("patience", base.patience(), 0, 10_000));
  }
}
