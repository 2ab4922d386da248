package org.topofm.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.DoubleSupplier;
import org.topofm.support.Tables;

/** Compact maps beside the paper's, and the figures beside their study. */
final class CompactBench {
  /** The paper's maps are timed on one shard in this many, and scaled up. */
  private static final int SHARDS = 12;

  private CompactBench() {}

  static void run(Bench bench) throws IOException {
    Path folder = Files.createTempDirectory(bench.folder(), "compact");
    Path out = bench.folder().resolve("compact-maps");
    String shared = "--weights " + bench.weights() + " --cache " + folder.resolve("cache");
    Bench.Run study = bench.topofm("run compact-maps --data", bench.data(), shared, "--out", out);

    double compact =
        bench
            .topofm(
                "embed",
                bench.data(),
                shared,
                "--scaling z --colours grey --size 32 --stage 2 --out",
                folder.resolve("c.npy"))
            .seconds();
    DoubleSupplier shard =
        () ->
            bench
                .topofm(
                    "embed",
                    bench.data(),
                    shared,
                    "--shard 1/" + SHARDS,
                    "--out",
                    folder.resolve("p.npy"))
                .seconds();
    // The second run finds all in the cache, so the difference leaves the start-up out.
    double part = shard.getAsDouble() - shard.getAsDouble();
    int maps = 12 * Tables.npy(folder.resolve("c.npy")).length;
    double paper = 12 * Tables.npy(folder.resolve("p.npy")).length / part;
    Bench.report(
        "features cached: compact maps, whole process / the paper's",
        "maps/s",
        maps / compact,
        paper);
    Bench.report(
        "compact-maps, cold / embedding the paper's 12 maps once",
        "s",
        study.seconds(),
        maps / paper);
    Bench.report("  peak memory / the limit", "GB", study.gigabytes(), 3);
    Bench.report(
        "  drawing its report again / the limit", "s", bench.topofm("report", out).seconds(), 15);
  }
}
