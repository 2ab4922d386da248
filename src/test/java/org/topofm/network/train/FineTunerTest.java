package org.topofm.network.train;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.topofm.core.Listener;
import org.topofm.core.Workers;
import org.topofm.map.topomap.Picture;
import org.topofm.network.engine.EngineOptions;
import org.topofm.network.weights.Weights;

class FineTunerTest {
  /** Two features take turns. One is bright in the second class, and the other in the first. */
  private static double validationAccuracy(boolean headPerFeature) {
    TuningOptions options =
        new TuningOptions(
            0,
            "adam",
            0.003,
            0,
            "constant",
            16,
            6,
            true,
            new Augmentation(false, 0, 0),
            0.2,
            0,
            headPerFeature,
            48);
    int[] labels = IntStream.range(0, 96).map(picture -> picture / 2 % 2).toArray();
    IntFunction<Picture> pictures =
        number -> (y, rgb) -> Arrays.fill(rgb, labels[number] == number % 2 ? 0x202020 : 0xE0E0E0);
    Lesson lesson =
        Lesson.unweighted(
            labels, 2, 2, IntStream.range(0, 72).toArray(), IntStream.range(72, 96).toArray());
    List<FineTuner.Epoch> last = new ArrayList<>();
    try (FrozenStages frozen =
        FrozenStages.run(
            Weights.untrained().upTo(2, 13),
            EngineOptions.DEFAULT,
            options,
            96,
            pictures,
            new Workers(1),
            Listener.LOG)) {
      new FineTuner(frozen, options, lesson, 1)
          .run(null, 1, steps -> {}, state -> last.add(FineTuner.best(state.history())));
    }
    return last.get(last.size() - 1).validationAccuracy();
  }

  @Test
  void onlyHeadsOfTheirOwnLearnFeaturesThatMoveOppositeWays() {
    assertThat(validationAccuracy(true)).isEqualTo(1);
    assertThat(validationAccuracy(false)).isEqualTo(0.5);
  }
}
