package org.topofm.bench;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.topofm.core.Workers;
import org.topofm.core.math.Matrices;
import org.topofm.feature.FeatureOptions;
import org.topofm.feature.FeatureSet;
import org.topofm.feature.FeatureSets;
import org.topofm.feature.signal.Quality;
import org.topofm.feature.signal.Stretch;
import org.topofm.input.cohort.SyntheticCohort;
import org.topofm.input.cohort.source.ClassFolders;
import org.topofm.network.Encoder;
import org.topofm.network.engine.EngineOptions;
import org.topofm.network.engine.ResNetEncoder;
import org.topofm.network.weights.Weights;
import org.topofm.support.Writers;

/** Single stages beside the few lines of Python that would do the same. */
final class StageBench {
  private StageBench() {}

  /**
   * Twenty minutes of 64 channels: five band-passes, and each segment's covariance and its
   * logarithm.
   */
  static void covariance(Bench bench) {
    int segments = 240;
    Random random = new Random(0);
    double[][] signal = new double[64][640 * segments];
    for (int c = 0; c < signal.length; c++) {
      double[] neighbour = signal[Math.max(0, c - 1)];
      Arrays.setAll(signal[c], t -> random.nextGaussian() + 0.7 * neighbour[t]);
    }
    Quality[] good = new Quality[segments];
    Arrays.fill(good, Quality.GOOD);
    Stretch block =
        new Stretch(
            signal,
            128,
            IntStream.range(0, segments).map(s -> 640 * s).toArray(),
            640,
            0,
            good,
            new int[segments]);
    FeatureSet set =
        new FeatureSets(FeatureOptions.DEFAULT)
            .resolve("benchmark", List.of("covariance"))
            .get(0)
            .set();
    Path file =
        Writers.npy(bench.folder().resolve("64.npy"), signal, false, ByteOrder.LITTLE_ENDIAN);
    Bench.report(
        "covariance of 64 channels, one thread: SciPy / topofm, cold",
        "s",
        bench.python("scipy_covariance.py", file).figure(),
        Bench.seconds(() -> set.compute(block, new Workers(1))));
  }

  /** A whole {@code inspect} process, beside pandas after its start. */
  static void text(Bench bench) throws IOException {
    Path packed = bench.folder().resolve("gzipped");
    Path plain = bench.folder().resolve("text");
    if (!Files.exists(packed)) {
      new SyntheticCohort(123, 135, 1, 0, 0).write(plain);
      for (Path file : ClassFolders.files(plain, List.of("csv"))) {
        Path target = packed.resolve(plain.relativize(file) + ".gz");
        Files.createDirectories(target.getParent());
        try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(target))) {
          Files.copy(file, out);
        }
      }
    }
    for (int threads : new int[] {1, bench.cores()}) {
      Bench.report(
          "gzipped CSV on " + threads + " threads: pandas / topofm inspect",
          "s",
          bench.python("pandas_read.py", packed, threads).figure(),
          bench.topofm("inspect", packed, "--threads", threads).seconds());
    }
  }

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
