package org.topofm.study.doctor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.function.Supplier;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.topofm.map.figure.Drawing;
import org.topofm.support.Cli;

class SelfTestTest {
  private static SelfTest.Outcome outcome(Supplier<double[]> measure) {
    return new Check("c", "c", 1e-3, measure).run(new double[] {10, -2});
  }

  @Test
  void thisMachinePasses() {
    assumeTrue(Drawing.possible(), "needs a font");
    assertThat(Cli.ok("doctor --test").out())
        .contains(
            "pass  features",
            "pass  ND4J's operations",
            "pass  training",
            "pass  fit",
            "pass  figure",
            "PASS")
        .doesNotContain("FAIL");
  }

  @Test
  @Tag("long")
  void missingNativesFailTheChecksThatNeedThem() throws Exception {
    Cli doctor = Cli.without("(nd4j-native-\\d|dnnl-).*-(linux|macosx|windows).*", "doctor --test");
    assertThat(doctor.code()).isEqualTo(1);
    assertThat(doctor.out())
        .contains(
            "pass  features",
            "FAIL  training",
            "FAIL  fit",
            "ND4J: its native code does not load",
            "bug report")
        .doesNotContain("Error", "Exception");
  }

  @Test
  void wrongValuesAndErrorsFail() {
    assertThat(outcome(() -> new double[] {10, -2.005}).passed()).isTrue();
    assertThat(outcome(() -> new double[] {10, -2.02}).detail()).contains("error 2e-03", "-2.02");
    for (double[] wrong : new double[][] {{10, -2.02}, {10, Double.NaN}, {10}}) {
      assertThat(outcome(() -> wrong).passed()).isFalse();
    }
    assertThat(
            outcome(
                () -> {
                  throw new UnsatisfiedLinkError("sgemm");
                }))
        .isEqualTo(new SelfTest.Outcome("c", false, "UnsatisfiedLinkError: sgemm"));
  }
}
