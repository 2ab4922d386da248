package org.topofm.cli;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.topofm.core.BadInputException;
import org.topofm.map.topomap.Scaling;
import org.topofm.study.config.RecipeRequest;
import picocli.CommandLine.Option;

/** How maps are drawn. */
final class MapFlags {
  @Option(
      names = "--layout",
      paramLabel = "NAME|FILE",
      description = "full (default), clinical-19, paper-30, or a file of your own.")
  private @Nullable String layout;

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
      description =
          "z-scale by the norms of an earlier export; none fits new ones, where tuned weights or a"
              + " provenance bring theirs.")
  private @Nullable String norms;

  @Option(
      names = "--colours",
      paramLabel = "jet|grey|rgb",
      description = "Default: jet. rgb draws each three features as one map.")
  private @Nullable String colours;

  @Option(names = "--size", paramLabel = "PIXELS", description = "A map's side (default: 224).")
  private @Nullable Integer size;

  @Option(
      names = "--interpolation",
      paramLabel = "grid|spline",
      description = "The 9x9 grid (default), or spherical splines between the electrodes' places.")
  private @Nullable String interpolation;

  RecipeRequest addedTo(RecipeRequest given) {
    if (norms() != null && scaling != null && !scaling.equals(Scaling.Z.key())) {
      throw new BadInputException(
          "--norms", "only z-scaling takes norms", "pass --scaling z, or drop --norms");
    }
    RecipeRequest request =
        given
            .with("maps.layout", layout)
            .with(
                "maps.scaling",
                scaling == null && !ranges.isEmpty() ? Scaling.FIXED.key() : scaling)
            .with("maps.norms", norms() == null ? norms : null)
            .with("maps.colours", colours)
            .with("maps.size", size)
            .with("maps.interpolation", interpolation);
    for (Map.Entry<String, String> range : ranges.entrySet()) {
      request =
          request.with(
              "--range " + range.getKey(),
              List.of("maps", "ranges", range.getKey()),
              range.getValue());
    }
    return request;
  }

  /** The file of norms, if one is named. */
  @Nullable Path norms() {
    return norms == null || norms.equals("none") ? null : Path.of(norms);
  }
}
