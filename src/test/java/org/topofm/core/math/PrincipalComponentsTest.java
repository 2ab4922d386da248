package org.topofm.core.math;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class PrincipalComponentsTest {
  @Test
  void componentsAreTheLongestAxes() {
    float[][] cross = {
      {3, 4, 0}, {-3, -4, 0}, {0, 0, 2}, {0, 0, -2}, {0.4f, -0.3f, 0}, {-0.4f, 0.3f, 0}
    };
    float[][] components = PrincipalComponents.of(cross, 2);
    assertThat(
            new float[] {
              Math.abs(components[0][0]),
              components[0][1],
              components[2][0],
              Math.abs(components[2][1]),
              components[4][1]
            })
        .containsExactly(new float[] {5, 0, 0, 2, 0}, within(1e-4f));
  }

  @Test
  void anAxisWithoutVarianceIsZero() {
    assertThat(PrincipalComponents.of(new float[3][2], 2)).isDeepEqualTo(new float[3][2]);
    float[] first = PrincipalComponents.of(new float[][] {{2}, {-2}}, 2)[0];
    assertThat(new float[] {Math.abs(first[0]), first[1]})
        .containsExactly(new float[] {2, 0}, within(1e-3f));
  }
}
