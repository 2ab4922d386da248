package org.topofm.study.doctor;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.topofm.core.Listener;
import org.topofm.core.Workers;
import org.topofm.core.math.Seeds;
import org.topofm.input.montage.Layout;
import org.topofm.map.topomap.Colours;
import org.topofm.map.topomap.GridPicture;
import org.topofm.map.topomap.Picture;
import org.topofm.network.Encoder;
import org.topofm.network.ResNet;
import org.topofm.network.ResNetLayer;
import org.topofm.network.engine.Backend;
import org.topofm.network.engine.Device;
import org.topofm.network.engine.EngineOptions;
import org.topofm.network.engine.Machine;
import org.topofm.network.engine.Nd4jEngine;
import org.topofm.network.engine.ResNetEncoder;
import org.topofm.network.train.Augmentation;
import org.topofm.network.train.FineTuner;
import org.topofm.network.train.FrozenStages;
import org.topofm.network.train.Lesson;
import org.topofm.network.train.TuningOptions;
import org.topofm.network.weights.Weights;
import smile.math.MathEx;

/** Embeds and trains with the untrained network, on seeded maps. */
final class NetworkChecks {
  /** An embedding is stored as this many sums, which take its values in turn. */
  private static final int SUMS = 16;

  private final Weights weights = Weights.untrained();
  private final Workers workers;

  NetworkChecks(Workers workers) {
    this.workers = workers;
  }

  /** Each engine, device and precision that this machine offers, and training on each. */
  List<Check> all() {
    List<Check> checks = new ArrayList<>();
    for (Backend backend : Machine.offered()) {
      EngineOptions options = backend.options();
      double limit =
          switch (options.precision()) {
            case FLOAT32 -> 1e-4;
            case BFLOAT16 -> 1e-2;
            case INT8 -> 3e-2;
          };
      String name =
          options.engine().key() + " " + options.precision().key() + " on " + backend.device();
      checks.add(
          new Check(name, "embedding", limit, () -> Device.during(backend, () -> embed(options))));
      if (options.torch()) {
        checks.add(
            new Check(
                "training, " + name,
                "training",
                options.bfloat16() ? 3e-2 : 1e-3,
                () -> Device.during(backend, () -> train(options))));
      }
    }
    String nd4j = Device.onGpu() ? "cuda" : "cpu";
    checks.add(new Check("ND4J's operations on " + nd4j, "embedding", 1e-4, this::embedWithNd4j));
    checks.add(
        new Check(
            "training, dl4j float32 on " + nd4j,
            "training",
            1e-3,
            () -> train(EngineOptions.DEFAULT)));
    return checks;
  }

  private static Picture map(int number, int side) {
    Random random = Seeds.random(number);
    double[][] grid = new double[Layout.SIDE][];
    Arrays.setAll(grid, row -> random.doubles(Layout.SIDE).toArray());
    return new GridPicture(grid, side, Colours.JET);
  }

  /** bfloat16 has other kernels for a whole batch, so it gets the two maps four times. */
  private double[] embed(EngineOptions options) {
    try (Encoder encoder = new ResNetEncoder(weights, options)) {
      return sums(
          encoder.embed(
              options.bfloat16() ? 8 : 2, i -> map(i % 2, Picture.SIDE), workers, steps -> {}));
    }
  }

  /** Fine-tuning runs its frozen stages this way, whatever embeds. */
  private double[] embedWithNd4j() {
    try (Nd4jEngine engine =
        new Nd4jEngine(weights.net(), weights.scaling(), 0, ResNetLayer.STAGES)) {
      return sums(engine.embed(List.of(map(0, Picture.SIDE), map(1, Picture.SIDE))));
    }
  }

  private static double[] sums(float[][] rows) {
    double[] sums = new double[2 * SUMS];
    for (int r = 0; r < rows.length; r++) {
      for (int i = 0; i < rows[r].length; i++) {
        sums[r % 2 * SUMS + i % SUMS] += 2.0 * rows[r][i] / rows.length;
      }
    }
    return sums;
  }

  /**
   * Ten times the loss after each of two steps, and the logarithm of how far each convolution has
   * moved. The head starts at zero, so only the second step reaches them.
   */
  private double[] train(EngineOptions engine) {
    Weights small = weights.upTo(2, 32);
    TuningOptions options =
        new TuningOptions(
            0,
            "sgd",
            0.003,
            0,
            "constant",
            8,
            2,
            true,
            new Augmentation(false, 0, 0),
            0.5,
            0,
            false,
            0);
    int[] all = IntStream.range(0, 8).toArray();
    Lesson lesson = Lesson.unweighted(Arrays.stream(all).map(i -> i % 2).toArray(), 2, 1, all, all);
    List<FineTuner.State> states = new ArrayList<>();
    try (FrozenStages source =
        FrozenStages.run(
            small, engine, options, all.length, i -> map(i, 32), workers, Listener.LOG)) {
      ResNet tuned =
          new FineTuner(source, options, lesson, 0).run(null, 1, steps -> {}, states::add);
      return DoubleStream.concat(
              states.get(1).history().stream().mapToDouble(epoch -> 10 * epoch.validationLoss()),
              ResNet.convolutions(tuned.steps()).stream()
                  .mapToDouble(
                      layer ->
                          Math.log(
                              MathEx.distance(
                                  tuned.kernel(layer).weights(),
                                  small.net().kernel(layer).weights()))))
          .toArray();
    }
  }
}
