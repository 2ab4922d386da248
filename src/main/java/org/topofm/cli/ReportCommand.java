package org.topofm.cli;

import java.nio.file.Path;
import org.topofm.core.cache.Store;
import org.topofm.result.report.Report;
import org.topofm.result.report.ReportContent;
import org.topofm.result.report.ReportFile;
import org.topofm.table.extract.Workspace;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "report",
    description = "Draw a study's report again from its saved results.",
    footer = {"%nExample:", "  topofm report out/"})
final class ReportCommand implements Runnable {
  @Parameters(paramLabel = "DIR", description = "The folder of a finished run.")
  private Path folder;

  @Mixin private final CommonFlags common = new CommonFlags();

  @Override
  public void run() {
    ReportContent content = ReportFile.read(folder);
    Report.write(folder, content, new Workspace(common.workers(), Store.NONE, common.listener()));
    RunCommand.print(common.out(), content, folder);
  }
}
