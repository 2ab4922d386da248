package org.topofm.study.config;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import org.topofm.feature.FeatureOptions;
import org.topofm.feature.signal.Cleaning;
import org.topofm.feature.signal.Crop;
import org.topofm.feature.signal.SignalOptions;
import org.topofm.input.montage.Electrodes;
import org.topofm.input.montage.Layout;
import org.topofm.map.topomap.MapOptions;
import org.topofm.map.topomap.MapStyle;
import org.topofm.map.topomap.Norms;
import org.topofm.map.topomap.Scaling;
import org.topofm.model.pipeline.Network;
import org.topofm.model.pipeline.Recipe;
import org.topofm.network.ResNetLayer;
import org.topofm.network.weights.Weights;

/**
 * Reads the settings of a recipe, from a config or from flags.
 *
 * @param file what a layout is looked for beside
 */
record RecipeReader(Path file) {
  /** The recipe with what one level of a config sets, key by key. */
  Recipe read(Setting level, Recipe base) {
    return new Recipe(
        level.get("channels").map(RecipeReader::channels).orElse(base.channels()),
        level.get("signal").map(section -> signal(section, base.signal())).orElse(base.signal()),
        level
            .get("features")
            .map(section -> features(section, base.features()))
            .orElse(base.features()),
        level.get("maps").map(section -> maps(section, base.maps())).orElse(base.maps()),
        network(level, base.network()));
  }

  /** A ranking chooses among all channels. */
  private static List<String> channels(Setting value) {
    return value.isMap() || value.texts().equals(List.of("all"))
        ? List.of()
        : value.texts().stream().map(Electrodes::canonical).distinct().toList();
  }

  private static Network network(Setting level, Network base) {
    Optional<Setting> section =
        level
            .get("network")
            .filter(Setting::isMap)
            .map(map -> map.allow("weights", "stage", "pooling"));
    Function<String, Optional<Setting>> setting =
        key -> level.get(key).or(() -> section.flatMap(map -> map.get(key)));
    Optional<Setting> weights =
        section.isPresent() ? section.get().get("weights") : level.get("network");
    List<String> names = List.of("given", Weights.UNTRAINED);
    return base.untrained(
            weights
                .map(value -> value.choice("network", names).equals(Weights.UNTRAINED))
                .orElse(base.untrained()))
        .at(
            setting
                .apply("stage")
                .map(value -> value.whole(1, ResNetLayer.LAST_STAGE))
                .orElse(base.stage()),
            setting
                .apply("pooling")
                .map(value -> Integer.valueOf(value.choice("pooling", List.of("1", "2", "4"))))
                .orElse(base.pooling()));
  }

  /** The file of this name beside the config, if there is one; else the name as it is. */
  String beside(String name) {
    return Files.isRegularFile(file.resolveSibling(name))
        ? file.resolveSibling(name).toString()
        : name;
  }

  private static SignalOptions signal(Setting section, SignalOptions base) {
    section.allow(
        "crop",
        "band",
        "order",
        "notch",
        "low-pass",
        "resample",
        "average-reference",
        "repair",
        "reject",
        "segment",
        "overlap",
        "align");
    SignalOptions.Builder signal = base.toBuilder();
    section
        .get("band")
        .ifPresent(value -> signal.band(value.where(), String.join("-", value.texts())));
    section.get("segment").ifPresent(value -> signal.segment(value.where(), value.text()));
    section.get("align").ifPresent(value -> signal.align(value.where(), value.text()));
    signal.order = section.whole("order", base.order(), 1, 12);
    signal.notch = section.number("notch", base.notch(), 0, 1e6);
    signal.lowPass = section.number("low-pass", base.lowPass(), 0, 1e6);
    signal.resample = section.number("resample", base.resample(), 0, 1e6);
    signal.averageReference = section.flag("average-reference", base.averageReference());
    signal.overlap = section.number("overlap", base.overlap(), 0, 0.99);
    Optional<Boolean> automatic =
        section.get("reject").map(value -> value.text().equalsIgnoreCase("auto"));
    signal.reject = automatic.orElse(false) ? 0 : section.number("reject", base.reject(), 0, 1e12);
    signal.cleaning =
        new Cleaning(
            section
                .get("crop")
                .map(value -> Crop.parse(value.where(), String.join("-", value.texts())))
                .orElse(base.cleaning().crop()),
            section.flag("repair", base.cleaning().repair()),
            automatic.orElse(base.cleaning().rejectOutliers()),
            signal.averageReference ? base.cleaning().reference() : "");
    return signal.build();
  }

  private static FeatureOptions features(Setting section, FeatureOptions base) {
    FeatureOptions options = base;
    for (Map.Entry<String, Setting> entry :
        section.allow(FeatureOptions.DEFAULTS.keySet()).entries().entrySet()) {
      options =
          options.with(
              entry.getValue().where(), entry.getKey(), String.join(",", entry.getValue().texts()));
    }
    return options;
  }

  private MapOptions maps(Setting section, MapOptions base) {
    section.allow("layout", "scaling", "ranges", "colours", "size", "interpolation", "norms");
    Map<String, MapOptions.Range> ranges = new TreeMap<>(base.ranges());
    for (Map.Entry<String, Setting> range :
        section.get("ranges").map(Setting::entries).orElse(Map.of()).entrySet()) {
      String text = String.join(":", range.getValue().texts());
      ranges.put(range.getKey(), MapOptions.Range.parse(range.getValue().where(), text));
    }
    Layout layout =
        section.get("layout").map(name -> Layout.of(beside(name.text()))).orElse(base.layout());
    MapStyle usual = base.style();
    MapStyle style =
        new MapStyle(
            section.choice("colours", usual.colours()),
            section.whole("size", usual.size(), MapStyle.SMALLEST, MapStyle.LARGEST),
            section.choice("interpolation", usual.interpolation()),
            Map.of());
    Scaling scaling = section.choice("scaling", base.scaling());
    boolean keeps =
        scaling == Scaling.Z
            && section.choice("norms", "given", List.of("given", "none")).equals("given");
    return new MapOptions(layout, scaling, ranges, style, keeps ? base.norms() : Norms.NONE);
  }
}
