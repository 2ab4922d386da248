package org.topofm.table.finetune;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.topofm.network.train.Lesson;
import org.topofm.network.train.TuningOptions;

class PictureLabelsTest {
  /** Subject s has s + 1 pictures, and the first four of the twelve are of class 1. */
  @Test
  void everyClassAndEverySubjectWithinItWeighsTheSame() {
    int[] groups =
        IntStream.range(0, 12).flatMap(s -> IntStream.rangeClosed(0, s).map(i -> s)).toArray();
    int[] labels = Arrays.stream(groups).map(s -> s < 4 ? 1 : 0).toArray();
    Lesson lesson =
        new PictureLabels(List.of("a", "b"), labels, groups, 1, Set.of())
            .lesson(IntStream.range(0, groups.length).toArray(), TuningOptions.DEFAULT, 0);
    for (int[] side : List.of(lesson.train(), lesson.validation())) {
      for (int picture : side) {
        long peers =
            Arrays.stream(side)
                .filter(p -> labels[p] == labels[picture])
                .map(p -> groups[p])
                .distinct()
                .count();
        double ofSubject = lesson.weights()[picture] * (groups[picture] + 1);
        assertThat(ofSubject).isCloseTo(side.length / 2.0 / peers, within(1e-9));
      }
    }
  }
}
