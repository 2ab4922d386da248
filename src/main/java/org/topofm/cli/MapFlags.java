package org.topofm.cli;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.topofm.core.BadInputException;
import org.topofm.core.Keyed;
import org.topofm.input.montage.Layout;
import org.topofm.map.topomap.MapOptions;
import org.topofm.map.topomap.MapStyle;
import org.topofm.map.topomap.Norms;
import org.topofm.map.topomap.Scaling;
import picocli.CommandLine.Option;

/** How maps are drawn. */
final class MapFlags {
  @Option(
      names = "--layout",
      paramLabel = "NAME|FILE",
      description = "full (default), clinical-19, paper-30, or a file of your own.")
  private String layout = "full";

  @Option(
      names = "--scaling",
      paramLabel = "map|recording|fixed|z",
      description =
          "What min-max scaling spans (default: map), or z for each electrode's norms, which are"
              + " fitted to DATA and written beside the export.")
  private @Nullable String scaling;

  @Option(
      names = "--range",
      paramLabel = "FEATURE=LOW:HIGH[:log]",
      description = "A feature's range under fixed scaling.")
  private Map<String, String> ranges = new LinkedHashMap<>();

  @Option(
      names = "--norms",
      paramLabel = "FILE",
      description = "z-scale by the norms of an earlier export.")
  private @Nullable Path norms;

  @Option(
      names = "--colours",
      paramLabel = "jet|grey|rgb",
      description = "Default: jet. rgb draws each three features as one map.")
  private String colours = MapStyle.PAPER.colours().key();

  @Option(names = "--size", paramLabel = "PIXELS", description = "A map's side (default: 224).")
  private int size = MapStyle.PAPER.size();

  @Option(
      names = "--interpolation",
      paramLabel = "grid|spline",
      description = "The 9x9 grid (default), or spherical splines between the electrodes' places.")
  private String interpolation = MapStyle.PAPER.interpolation().key();

  MapOptions options() {
    Map<String, MapOptions.Range> parsed = new TreeMap<>();
    ranges.forEach(
        (feature, text) -> parsed.put(feature, MapOptions.Range.parse("--range " + feature, text)));
    Scaling usual = norms != null ? Scaling.Z : parsed.isEmpty() ? Scaling.MAP : Scaling.FIXED;
    Scaling chosen =
        scaling == null ? usual : Keyed.parse("--scaling", "scaling", scaling, Scaling.class);
    if (norms != null && chosen != Scaling.Z) {
      throw new BadInputException(
          "--norms", "only z-scaling takes norms", "pass --scaling z, or drop --norms");
    }
    return new MapOptions(
        Layout.of(layout),
        chosen,
        parsed,
        MapStyle.parse(colours, size, interpolation),
        norms == null ? Norms.NONE : Norms.read(norms));
  }
}
