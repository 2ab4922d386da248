package org.topofm.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.topofm.core.BadInputException;
import org.topofm.core.Names;
import org.topofm.core.cache.Store;
import org.topofm.map.topomap.MapOptions;
import org.topofm.map.topomap.MapStyle;
import org.topofm.map.topomap.Scaling;
import org.topofm.model.pipeline.Network;
import org.topofm.table.export.ExportProvenance;
import org.topofm.table.export.MapExporter;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "maps",
    description =
        "Draw each feature of each segment as DIR/<feature>/<label>/<recording>-<segment>.png.",
    footer = {"%nExample:", "  topofm maps recordings/ --set higuchi --out maps/"})
final class MapsCommand implements Runnable {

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
    ExportProvenance given =
        export.asked(maps.addedTo(export.recipe()), maps.norms(), Optional.empty(), true);
    ExportProvenance asked =
        given.with(given.origin().with(given.origin().recipe().with(Network.DEFAULT)));
    boolean scalp =
        Names.require("--style", "style", style, List.of("network", "scalp")).equals("scalp");
    MapOptions options = asked.origin().recipe().maps();
    if (scalp && (options.scaling() == Scaling.Z || !options.style().equals(MapStyle.PAPER))) {
      throw new BadInputException(
          "--style scalp",
          "a scalp map has its own look, and shows the feature's own unit",
          "drop z-scaling, --colours, --size and --interpolation");
    }
    MapExporter exporter =
        new MapExporter(
            export.exporter(
                asked, true, null, UnaryOperator.identity(), common.workspace(Store.NONE)),
            out);
    long count = scalp ? exporter.scalp() : exporter.network();
    common.out().println("Wrote " + count + " maps to " + out);
  }
}
