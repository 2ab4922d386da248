package org.topofm.model.learn.classifier;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.EnumMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.topofm.core.math.Floats;
import org.topofm.core.math.Indices;
import org.topofm.model.learn.ClassWeights;
import org.topofm.model.learn.Clouds;
import org.topofm.model.learn.LabelledRows;

class ClassWeightsTest {
  @Test
  void classesAndThenSubjectsWeighTheSame() {
    assertThat(ClassWeights.BALANCED.of(new int[] {0, 0, 0, 0, 1, 1}, new int[] {7, 7, 7, 8, 7, 7}))
        .containsExactly(new double[] {0.5, 0.5, 0.5, 1.5, 1.5, 1.5}, within(1e-12));
  }

  /** One class has a tenth of the rows. The weights alone must act, so no threshold is set. */
  @ParameterizedTest
  @EnumSource
  void everyLearnerHonoursTheWeights(ClassifierType type) {
    LabelledRows all = Clouds.of(800, 2, 2, 1, 1);
    int[] kept = Indices.where(800, row -> row % 2 == 0 || row < 80);
    LabelledRows test = Clouds.of(600, 2, 2, 1, 2);
    Map<String, String> values = type.defaults();
    values.replace("k", "25");
    values.replace("leaf-size", "10");
    Map<ClassWeights, Double> found = new EnumMap<>(ClassWeights.class);
    for (ClassWeights weights : ClassWeights.values()) {
      LabelledRows rows =
          new LabelledRows(
              Floats.rows(all.x(), kept),
              Indices.pick(all.labels(), kept),
              kept,
              2,
              weights,
              new LabelledRows.Units(kept, kept));
      double[] scores =
          type.learner.fit(rows, rows.labels(), new Parameters(values, 1)).score(test.x());
      found.put(weights, Indices.where(600, row -> row % 2 == 1 && scores[row] > 0).length / 300.0);
    }
    assertThat(found.get(ClassWeights.BALANCED)).isGreaterThan(found.get(ClassWeights.NONE) + 0.1);
  }
}
