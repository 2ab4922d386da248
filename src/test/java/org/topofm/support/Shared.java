package org.topofm.support;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Path;

/** The folder of real data, weights and expected values. Tests that need it skip without it. */
public final class Shared {
  private Shared() {}

  public static Path path(String name) {
    String folder = System.getProperty("topofm.shared", "");
    assumeTrue(!folder.isBlank(), "needs the real data: pass -Dtopofm.shared=DIR");
    return Path.of(folder, name);
  }

  public static Path cohort() {
    return path("data/adhd-children");
  }

  public static Path recording() {
    return cohort().resolve("ADHD_part1/v10p.mat");
  }

  public static Path weights() {
    return path("weights/ResNet18.onnx");
  }
}
