package org.topofm.study.config;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.topofm.network.train.Augmentation;
import org.topofm.network.train.TuningOptions;

/**
 * Reads a config's {@code finetune} sections. The rate and the augmentation may be lists to choose
 * among.
 */
final class TuningReader {
  private static final List<String> KEYS =
      List.of(
          "frozen-stages",
          "optimiser",
          "learning-rate",
          "weight-decay",
          "schedule",
          "batch",
          "epochs",
          "epoch-size",
          "class-weights",
          "head",
          "mirror",
          "shift",
          "noise",
          "validation",
          "patience");

  /** The later sections' keys replace the earlier ones'. */
  private final Map<String, Setting> given = new HashMap<>();

  private TuningReader() {}

  /** Every combination of the listed values. */
  static List<TuningOptions> read(List<Setting> sections) {
    TuningReader reader = new TuningReader();
    sections.forEach(section -> reader.given.putAll(section.allow(KEYS).entries()));
    List<TuningOptions> all = new ArrayList<>();
    for (double rate :
        reader.list(
            "learning-rate",
            value -> value.number(1e-9, 10),
            TuningOptions.DEFAULT.learningRate())) {
      reader.augmentations().forEach(augmentation -> all.add(reader.options(rate, augmentation)));
    }
    return all;
  }

  private List<Augmentation> augmentations() {
    List<Augmentation> all = new ArrayList<>();
    for (boolean mirror : list("mirror", Setting::flag, false)) {
      for (int shift : list("shift", value -> value.whole(0, 64), 0)) {
        list("noise", value -> value.whole(0, 128), 0)
            .forEach(noise -> all.add(new Augmentation(mirror, shift, noise)));
      }
    }
    return all;
  }

  private TuningOptions options(double rate, Augmentation augmentation) {
    TuningOptions usual = TuningOptions.DEFAULT;
    return new TuningOptions(
        whole("frozen-stages", usual.frozenStages(), 0, 3),
        choice("optimiser", "adam", "sgd"),
        rate,
        one(
            "weight-decay",
            value -> value.text().equals("none") ? 0 : value.number(0, 10),
            usual.weightDecay()),
        choice("schedule", "cosine", "constant", "step"),
        whole("batch", usual.batch(), 1, 4096),
        whole("epochs", usual.epochs(), 1, 10_000),
        choice("class-weights", "balanced", "none").equals("balanced"),
        augmentation,
        one("validation", value -> value.number(0.01, 0.5), usual.validation()),
        whole("patience", usual.patience(), 0, 10_000),
        choice("head", "shared", "per-feature").equals("per-feature"),
        whole("epoch-size", usual.epochSize(), 0, Integer.MAX_VALUE));
  }

  private <T> T one(String key, Function<Setting, T> reader, T usual) {
    return Optional.ofNullable(given.get(key)).map(reader).orElse(usual);
  }

  private <T> List<T> list(String key, Function<Setting, T> reader, T usual) {
    return one(
        key, values -> values.some().stream().map(reader).distinct().toList(), List.of(usual));
  }

  private int whole(String key, int usual, int least, int most) {
    return one(key, value -> value.whole(least, most), usual);
  }

  /** The first of the valid words is the default. */
  private String choice(String key, String... valid) {
    return one(key, value -> value.choice(key, List.of(valid)), valid[0]);
  }
}
