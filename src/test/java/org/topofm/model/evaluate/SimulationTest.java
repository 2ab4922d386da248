package org.topofm.model.evaluate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.topofm.core.Workers;
import org.topofm.model.learn.classifier.ClassifierType;

/** The quick form of the benchmarks' {@code claims} section. */
class SimulationTest {
  static List<Protocol> protocols() {
    return Simulation.PROTOCOLS;
  }

  @ParameterizedTest
  @MethodSource("protocols")
  @Tag("long")
  void noiseRarelyYieldsClaims(Protocol protocol) {
    assertThat(new Simulation(protocol, 0, ClassifierType.SVM).run(150, 1, new Workers(2)).values())
        .hasSize(2)
        .allSatisfy(
            rates -> {
              assertThat(rates.mean()).isCloseTo(0, within(0.02));
              assertThat(rates.differ()).isLessThanOrEqualTo(0.07);
              assertThat(rates.aboveChance()).isLessThanOrEqualTo(0.04);
            });
  }

  @ParameterizedTest
  @MethodSource("protocols")
  @Tag("long")
  void intervalsCoverAndFindPlantedEffects(Protocol protocol) {
    assertThat(
            new Simulation(protocol, 2.2, ClassifierType.SVM).run(50, 2, new Workers(2)).values())
        .hasSize(2)
        .allSatisfy(
            rates -> {
              assertThat(rates.covered()).isGreaterThanOrEqualTo(0.92);
              assertThat(rates.aboveChance()).isGreaterThan(0.5);
            });
  }

  @ParameterizedTest
  @EnumSource(names = {"SUBJECT_KFOLD", "LEAVE_ONE_BATCH_OUT"})
  void randomDesignsKeepTheRates(ProtocolKind kind) {
    assertThat(
            new Simulation(Protocol.of(kind), 0, ClassifierType.SVM)
                .runOnRandomDesigns(100, 1, new Workers(2))
                .values())
        .hasSize(2)
        .allSatisfy(
            rates -> {
              assertThat(rates.differ()).isLessThanOrEqualTo(0.07);
              assertThat(rates.aboveChance()).isLessThanOrEqualTo(0.04);
            });
  }
}
