package org.topofm.study.config;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.topofm.core.BadInputException;
import org.topofm.core.Names;
import org.topofm.core.Text;
import org.topofm.core.io.TextFiles;
import org.topofm.core.math.Grids;
import org.topofm.model.pipeline.Pipeline;
import org.topofm.model.pipeline.Recipe;
import org.topofm.study.control.ControlKind;

/** Finds configs, built in or in files, and reads their top level. */
public final class ConfigReader {
  public static final List<String> BUILT_IN =
      List.of(
          "feature-maps",
          "compact-maps",
          "recommended",
          "imagery",
          "evoked",
          "audit",
          "feature-maps-paper",
          "gabor",
          "gabor-readings",
          "morphological",
          "entropy-channels",
          "band-power",
          "finetune-cpu",
          "finetune-gpu",
          "finetune-study",
          "finetune-compact",
          "finetune-long",
          "demo");

  private static final List<String> KEYS =
      List.of(
          "description",
          "positive",
          "seed",
          "pipelines",
          "compare",
          "best",
          "controls",
          "permutations",
          "learning-curve");

  private ConfigReader() {}

  /** The YAML of a built-in config. */
  public static String text(String name) {
    return Text.resource(
        "training-configs/" + Names.require(name, "config", name, BUILT_IN) + ".yaml");
  }

  /** A file, or else a built-in config. */
  public static Config load(String nameOrFile) {
    return load(nameOrFile, Recipe.DEFAULT);
  }

  /** The same, with what it does not set taken from {@code base}. */
  static Config load(String nameOrFile, Recipe base) {
    Path file = Path.of(nameOrFile);
    if (Files.isRegularFile(file)) {
      return parse(Text.stem(file), nameOrFile, TextFiles.read(file), file, base);
    }
    if (!BUILT_IN.contains(nameOrFile)) {
      throw Names.unknown(nameOrFile, "config or file", nameOrFile, BUILT_IN);
    }
    return parse(nameOrFile, nameOrFile, text(nameOrFile), file, base);
  }

  /**
   * Reads YAML. {@code where} names it in errors, and a layout file is looked for beside {@code
   * file}.
   */
  public static Config parse(String name, String where, String text, Path file) {
    return parse(name, where, text, file, Recipe.DEFAULT);
  }

  private static Config parse(String name, String where, String text, Path file, Recipe base) {
    Setting root =
        Setting.parse(where, text)
            .allow(Stream.concat(KEYS.stream(), PipelineReader.SHARED_KEYS.stream()).toList());
    Map<String, Pipeline> pipelines = new LinkedHashMap<>();
    for (Setting entry : root.require("pipelines").some()) {
      for (Setting each : expand(entry)) {
        Pipeline pipeline = new PipelineReader(root, each, file, base).read();
        if (pipelines.put(pipeline.name(), pipeline) != null) {
          throw new BadInputException(
              each.where(),
              "two pipelines are named '" + pipeline.name() + "'",
              "give each its own name, with every <variable> of its 'for' in it");
        }
      }
    }
    Function<Setting, List<String>> named =
        list ->
            list.some().stream().map(item -> item.choice("pipeline", pipelines.keySet())).toList();
    List<List<String>> pairs = new ArrayList<>();
    for (Setting pair : root.get("compare").map(Setting::items).orElse(List.of())) {
      if (pair.items().size() != 2) {
        throw pair.wrong("pairs of pipelines, such as [[first, second]]");
      }
      pairs.add(named.apply(pair));
    }
    pipelines.keySet().stream()
        .filter(each -> each.startsWith("deep-"))
        .forEach(each -> pairs.add(List.of(each, each.replaceFirst("deep-", "handcrafted-"))));
    List<String> best =
        root.get("best")
            .map(
                value ->
                    value.texts().equals(List.of("all"))
                        ? List.copyOf(pipelines.keySet())
                        : named.apply(value))
            .orElse(List.of());
    List<ControlKind> controls =
        root.get("controls").map(ConfigReader::controls).orElse(ControlKind.usual());
    return new Config(
        name,
        root.get("description").map(Setting::text).orElse(""),
        text,
        root.get("positive").map(Setting::text).orElse(""),
        root.whole("seed", 0, 0, Integer.MAX_VALUE),
        List.copyOf(pipelines.values()),
        pairs,
        best,
        controls,
        root.whole("permutations", 0, 0, 100_000),
        root.get("learning-curve").map(Setting::items).orElse(List.of()).stream()
            .map(size -> size.whole(2, 1_000_000))
            .distinct()
            .sorted()
            .toList());
  }

  private static List<ControlKind> controls(Setting list) {
    return list.items().stream()
        .map(item -> item.choice("control", ControlKind.class))
        .distinct()
        .toList();
  }

  /** One copy of an entry for each combination of the values under its {@code for}. */
  private static List<Setting> expand(Setting entry) {
    List<Map<String, String>> combinations = List.of(Map.of());
    for (Map.Entry<String, Setting> variable :
        entry.get("for").map(Setting::entries).orElse(Map.of()).entrySet()) {
      combinations = Grids.extend(combinations, variable.getKey(), variable.getValue().texts());
      if (combinations.size() > 1000) {
        throw entry.wrong("at most 1000 combinations");
      }
    }
    return combinations.stream().map(entry::with).toList();
  }
}
