package org.topofm.cli;

import java.nio.file.Path;
import org.topofm.cache.Store;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "maps",
    description =
        "Draw each feature of each segment as DIR/<feature>/<label>/<recording>-<segment>.png.",
    footer = {"%nExample:", "  topofm maps recordings/ --set higuchi --out maps/"})
final class MapsCommand implements Runnable {
  @Parameters(paramLabel = "DATA", description = "A recording, a folder or a manifest.")
  private Path data;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "The folder to write.")
  private Path out;

  @Mixin private final ExportFlags export = new ExportFlags();
  @Mixin private final MapFlags maps = new MapFlags();
  @Mixin private final CommonFlags common = new CommonFlags();

  @Override
  public void run() {
    long count =
        export.exporter(data, common.workspace(Store.NONE), maps.options(), null).maps(out);
    common.out().println("Wrote " + count + " maps to " + out);
  }
}
