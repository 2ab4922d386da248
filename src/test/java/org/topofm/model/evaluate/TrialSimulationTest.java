package org.topofm.model.evaluate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class TrialSimulationTest {
  @Test
  @Tag("long")
  void fewIntervalsOfNullTrialsLieAboveChance() {
    assertThat(TrialSimulation.nulls(50))
        .hasSize(2)
        .allSatisfy(
            (protocol, results) -> {
              for (Metric metric : List.of(Metric.AUC, Metric.BALANCED_ACCURACY)) {
                assertThat(TrialSimulation.aboveChance(results, metric)).isLessThanOrEqualTo(0.04);
                assertThat(
                        results.stream()
                            .mapToDouble(each -> each.get(metric).value())
                            .average()
                            .orElseThrow())
                    .isCloseTo(0.5, within(0.02));
              }
            });
  }
}
