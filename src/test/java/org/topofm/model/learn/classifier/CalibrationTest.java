package org.topofm.model.learn.classifier;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.topofm.model.learn.Clouds;

class CalibrationTest {

  @Test
  void calibrationRecoversTheTrueProbability() {
    Model model =
        Clouds.fit(
            Classifier.of(ClassifierType.SVM_LINEAR),
            Clouds.of(1000, 2, 2, 1, 1),
            Calibration.PLATT,
            0);
    // For these clouds the true log-odds is the second column less the first.
    for (float odds : new float[] {-2, 0, 1}) {
      assertThat(
              Model.probabilities(
                  model.scores(new float[][] {{0.5f - odds / 2, 0.5f + odds / 2}})[0])[1])
          .isCloseTo(1 / (1 + Math.exp(-odds)), within(0.05));
    }
  }
}
