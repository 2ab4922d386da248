package org.topofm.bench;

import java.util.Arrays;
import org.topofm.core.Workers;
import org.topofm.core.math.Matrices;
import org.topofm.network.Encoder;
import org.topofm.network.engine.EngineOptions;
import org.topofm.network.engine.ResNetEncoder;
import org.topofm.network.weights.Weights;

/** Whether a process grows over equal calls. */
final class MemoryBench {
  private MemoryBench() {}

  /**
   * The size of this process after equal calls. Garbage is collected between them, so that native
   * memory shows.
   */
  static void memory() {
    float[][] rows = new float[2000][512];
    double[] sizes = new double[2];
    try (Encoder encoder =
        new ResNetEncoder(Weights.untrained().upTo(2, 32), EngineOptions.DEFAULT)) {
      for (int call = 1; call <= 600; call++) {
        Matrices.forEachProduct(Arrays.copyOf(rows, 8), rows, (products, row) -> {});
        encoder.embed(8, i -> (y, rgb) -> Arrays.fill(rgb, y), new Workers(1), steps -> {});
        System.gc();
        sizes[call <= 10 ? 0 : 1] = Bench.gigabytes(ProcessHandle.current().pid(), "VmRSS");
      }
    }
    Bench.report(
        "the process after 600 products and embeddings / after 10", "GB", sizes[1], sizes[0]);
  }
}
