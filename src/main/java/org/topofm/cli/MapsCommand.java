package org.topofm.cli;

import java.nio.file.Path;
import java.util.List;
import org.topofm.core.BadInputException;
import org.topofm.core.Names;
import org.topofm.core.cache.Store;
import org.topofm.map.topomap.MapOptions;
import org.topofm.map.topomap.MapStyle;
import org.topofm.map.topomap.Scaling;
import org.topofm.table.export.Exporter;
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

  @Option(
      names = "--style",
      paramLabel = "network|scalp",
      description =
          "The square that the network sees (default), or a scalp map with a colour bar, for"
              + " people.")
  private String style = "network";

  @Mixin private final ExportFlags export = new ExportFlags();
  @Mixin private final MapFlags maps = new MapFlags();
  @Mixin private final CommonFlags common = new CommonFlags();

  @Override
  public void run() {
    boolean scalp =
        Names.require("--style", "style", style, List.of("network", "scalp")).equals("scalp");
    MapOptions options = maps.options();
    if (scalp && (options.scaling() == Scaling.Z || !options.style().equals(MapStyle.PAPER))) {
      throw new BadInputException(
          "--style scalp",
          "a scalp map has its own look, and shows the feature's own unit",
          "drop z-scaling, --colours, --size and --interpolation");
    }
    Exporter exporter = export.exporter(data, common.workspace(Store.NONE), options, null);
    long count = scalp ? exporter.scalpMaps(out) : exporter.maps(out);
    common.out().println("Wrote " + count + " maps to " + out);
  }
}
