package org.topofm.cli;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.topofm.core.cache.MemoryStore;
import org.topofm.network.engine.BackendRequest;
import org.topofm.study.Benchmark;
import org.topofm.study.config.CohortList;
import org.topofm.study.config.Config;
import org.topofm.study.config.ConfigReader;
import org.topofm.table.extract.Encoders;
import org.topofm.table.extract.Workspace;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "benchmark",
    description =
        "Run one config on several cohorts, and compare across them. It goes on after a kill.",
    footer = {
      "%nExample:",
      "  topofm benchmark compact-maps --cohorts cohorts/public.yaml --data data/ --out out/"
    })
final class BenchmarkCommand implements Runnable, NetworkCommand {
  @Parameters(paramLabel = "CONFIG", description = "A YAML file, or a name from 'topofm configs'.")
  private String config;

  @Option(
      names = "--cohorts",
      required = true,
      paramLabel = "FILE.yaml",
      description = "The cohorts, each with its name, data and reading flags.")
  private Path cohorts;

  @Option(
      names = "--data",
      paramLabel = "DIR",
      description = "The folder that the cohorts' paths start from (default: that file's).")
  private @Nullable Path root;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "The folder to write.")
  private Path out;

  @Option(names = "--seed", paramLabel = "N", description = "Replaces the config's seed.")
  private @Nullable Long seed;

  @Mixin private final NetworkFlags network = new NetworkFlags();
  @Mixin private final StageFlag stage = new StageFlag();
  @Mixin private final CommonFlags common = new CommonFlags();

  @Override
  public BackendRequest request() {
    return network.request(ConfigReader.load(config).pipelines());
  }

  @Override
  public void run() {
    Workspace workspace = common.workspace(new MemoryStore());
    try (Encoders encoders = network.encoders(request(), workspace)) {
      List<Benchmark.Entry> entries =
          CohortList.read(cohorts, root != null ? root : cohorts.resolveSibling("")).stream()
              .map(this::entry)
              .toList();
      Benchmark.run(entries, encoders, out, workspace).lines().forEach(common.out()::println);
    }
    common.print("%nReport: %s", out.resolve("report.html"));
  }

  private Benchmark.Entry entry(CohortList.Listed listed) {
    Config study =
        stage.study(config, seed, listed.positive()).load(listed.reading(), network.supplied());
    Workspace workspace = common.workspace(new MemoryStore());
    return new Benchmark.Entry(
        listed.name(),
        study,
        listed.reading().load(listed.data(), study.repairs(), workspace),
        workspace);
  }
}
