package org.topofm.network.train;

import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.topofm.core.Listener;
import org.topofm.core.Workers;
import org.topofm.input.montage.Electrodes;
import org.topofm.map.topomap.Colours;
import org.topofm.map.topomap.GridPicture;
import org.topofm.map.topomap.MapOptions;
import org.topofm.map.topomap.Picture;
import org.topofm.network.engine.EngineOptions;
import org.topofm.network.weights.Weights;

/** How fast pictures reach a trainer that takes no time. */
public final class InputBenchmark {
  private static final int PICTURES = 6400;

  private InputBenchmark() {}

  /** Maps of 224 pixels a second, drawn from their values and then mirrored, shifted and noised. */
  public static double picturesPerSecond(int threads) {
    Augmentation all = new Augmentation(true, 8, 6);
    TuningOptions options =
        new TuningOptions(0, "adam", 1e-4, 0, "constant", 64, 1, true, all, 0.2, 0, false, 0);
    IntFunction<Picture> maps =
        number ->
            new GridPicture(
                MapOptions.DEFAULT
                    .layout()
                    .grid(Electrodes.CLINICAL_19, new Random(number).doubles(19).toArray()),
                Picture.SIDE,
                Colours.JET);
    Workers workers = new Workers(threads);
    try (FrozenStages source =
            FrozenStages.run(
                Weights.untrained(),
                EngineOptions.DEFAULT,
                options,
                PICTURES,
                maps,
                workers,
                Listener.LOG);
        BatchLoader loader = new BatchLoader(options.batch(), source.width(), workers)) {
      double rate = 0;
      for (int epoch = 0; epoch < 2; epoch++) {
        long began = System.nanoTime();
        loader.forEach(
            IntStream.range(0, PICTURES).toArray(),
            (numbers, inputs) -> source.write(numbers, all, 0, inputs),
            (numbers, inputs) -> {});
        rate = PICTURES * 1e9 / (System.nanoTime() - began);
      }
      return rate;
    }
  }
}
