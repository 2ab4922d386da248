package org.topofm.cli;

import java.nio.file.Path;
import org.topofm.core.cache.Store;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "features",
    description = "Write a CSV of features, a row a segment.",
    footer = {
      "%nExample:",
      "  topofm features recordings/ --set time,nonlinear --out features.csv"
    })
final class FeaturesCommand implements Runnable {
  @Parameters(paramLabel = "DATA", description = "A recording, a folder or a manifest.")
  private Path data;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "F.csv",
      description = "The file to write.")
  private Path out;

  @Mixin private final ExportFlags export = new ExportFlags();
  @Mixin private final CommonFlags common = new CommonFlags();

  @Override
  public void run() {
    long rows = export.exporter(data, common.workspace(Store.NONE), null, out).features(out);
    common.out().println("Wrote " + rows + " rows to " + out);
  }
}
