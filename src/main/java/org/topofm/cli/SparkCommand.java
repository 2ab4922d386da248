package org.topofm.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.PrintWriter;
import org.topofm.core.cache.Store;
import org.topofm.network.engine.EngineOptions;
import org.topofm.study.spark.SparkJob;
import org.topofm.table.extract.Encoders;
import org.topofm.table.extract.Workspace;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The main class for {@code spark-submit}. */
@Command(
    name = "topofm-spark",
    mixinStandardHelpOptions = true,
    versionProvider = Main.Version.class,
    description =
        "Compute a config's features and embeddings on Spark, as Parquet for 'topofm run' and"
            + " 'topofm train'.",
    footer = {
      "%nExample:",
      "  topofm-spark --master yarn -- feature-maps --data hdfs:///eeg --out hdfs:///tables"
    })
public final class SparkCommand implements Runnable {
  @Parameters(paramLabel = "CONFIG", description = "A YAML file, or a name from 'topofm configs'.")
  private String config;

  @Option(
      names = "--data",
      required = true,
      paramLabel = "URI",
      description = "A Hadoop path to a folder or a manifest.")
  private String source;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "URI",
      description = "A Hadoop path to the folder to write.")
  private String out;

  @Mixin private final DataFlags data = new DataFlags();
  @Mixin private final NetworkFlags network = new NetworkFlags();
  @Mixin private final StageFlag stage = new StageFlag();
  @Mixin private final CommonFlags common = new CommonFlags();

  private SparkCommand() {}

  public static void main(String[] arguments) {
    int code =
        run(
            new PrintWriter(System.out, true, UTF_8),
            new PrintWriter(System.err, true, UTF_8),
            arguments);
    // In cluster mode Spark takes any call of exit for a failure.
    if (code != 0) {
      System.exit(code);
    }
  }

  /** Runs the job and returns its exit code. */
  public static int run(PrintWriter out, PrintWriter err, String... arguments) {
    return Main.execute(new CommandLine(new SparkCommand()), out, err, arguments);
  }

  @Override
  public void run() {
    Workspace workspace = new Workspace(common.workers(), Store.NONE, common.listener());
    // The executors choose their own backends, and the driver may have no GPU.
    EngineOptions engine = network.asked();
    try (Encoders encoders = new Encoders(() -> network.weights(workspace), engine)) {
      SparkJob.Tally tally =
          new SparkJob(
                  stage.study(config, null, null).load(data.request(), network.supplied()),
                  source,
                  data.request(),
                  out,
                  encoders,
                  network.device(),
                  workspace)
              .run();
      common.print(
          "%d recordings computed, %d already done, %d in errors.parquet: %s",
          tally.computed(), tally.skipped(), tally.failed(), out);
    }
  }
}
