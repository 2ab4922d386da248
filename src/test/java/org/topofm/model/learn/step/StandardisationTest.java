package org.topofm.model.learn.step;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.topofm.core.math.Floats;
import org.topofm.core.math.Matrices;
import org.topofm.model.learn.Clouds;

class StandardisationTest {

  @Test
  void blocksWeighAsToldWhateverTheirWidth() {
    float[][] x = Clouds.of(50, 10, 2, 0, 1).x();
    float[][] z =
        Floats.transpose(
            Standardisation.of(x)
                .weighted(new int[] {0, 1, 1, 1, 1, 1, 1, 1, 1, 1}, new double[] {3, 1})
                .apply(x));
    assertThat(Matrices.squaredNorms(z)[0] / 50).isCloseTo(7.5, within(1e-5));
    assertThat(Arrays.stream(Matrices.squaredNorms(z)).sum() / 50).isCloseTo(10, within(1e-5));
  }
}
