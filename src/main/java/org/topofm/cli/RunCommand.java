package org.topofm.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.topofm.network.engine.BackendRequest;
import org.topofm.result.report.ReportContent;
import org.topofm.result.report.TerminalSummary;
import org.topofm.study.Study;
import org.topofm.study.config.Config;
import org.topofm.table.extract.Encoders;
import org.topofm.table.extract.Workspace;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "run",
    description = "Run a study, and write its results, predictions, provenance and report.",
    footer = {"%nExample:", "  topofm run feature-maps --data recordings/ --out out/"})
final class RunCommand implements Runnable, NetworkCommand {
  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "The folder to write.")
  private Path out;

  @Option(
      names = "--test-data",
      paramLabel = "DATA",
      description = "A separate cohort to test on as well.")
  private @Nullable Path testData;

  @Mixin private final StudyFlags study = new StudyFlags();

  @Override
  public BackendRequest request() {
    return study.network.request(study.config().pipelines());
  }

  @Override
  public void run() {
    Config config = study.config();
    Workspace workspace = study.workspace();
    try (Encoders encoders = study.network.encoders(request(), workspace)) {
      ReportContent content =
          Study.run(
              config,
              study.load(workspace),
              testData == null ? null : study.load(testData, workspace),
              encoders,
              workspace,
              out,
              "");
      print(study.common.out(), content, out);
    }
  }

  static void print(PrintWriter out, ReportContent content, Path folder) {
    TerminalSummary.lines(content).forEach(out::println);
    out.println();
    out.println("Report: " + folder.resolve("report.html"));
  }
}
