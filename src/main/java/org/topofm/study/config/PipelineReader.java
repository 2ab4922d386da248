package org.topofm.study.config;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.topofm.core.BadInputException;
import org.topofm.core.Keyed;
import org.topofm.core.Text;
import org.topofm.feature.ChannelSet;
import org.topofm.feature.FeatureSets;
import org.topofm.feature.SpatialCovarianceSet;
import org.topofm.model.evaluate.Protocol;
import org.topofm.model.evaluate.ProtocolKind;
import org.topofm.model.learn.ClassWeights;
import org.topofm.model.learn.classifier.Calibration;
import org.topofm.model.learn.classifier.Classifier;
import org.topofm.model.learn.classifier.ClassifierType;
import org.topofm.model.learn.classifier.Parameters;
import org.topofm.model.learn.step.ChannelRanking;
import org.topofm.model.learn.step.Selection;
import org.topofm.model.pipeline.Inputs;
import org.topofm.model.pipeline.Learning;
import org.topofm.model.pipeline.Pipeline;
import org.topofm.model.pipeline.Recipe;

/**
 * Reads one pipeline. What it does not set comes from the config's top level, and then from {@code
 * base}.
 */
record PipelineReader(Setting root, Setting entry, Path file, Recipe base) {
  static final List<String> SHARED_KEYS =
      List.of(
          "signal",
          "features",
          "maps",
          "channels",
          "adjust",
          "select",
          "classifiers",
          "protocols",
          "class-weights",
          "calibrate",
          "network",
          "stage",
          "pooling",
          "finetune");

  private static final List<String> BLOCK_KEYS =
      Inputs.Block.Kind.configurable().stream().map(Keyed::key).toList();

  Pipeline read() {
    entry.allow(
        Stream.of(List.of("name", "for", "blocks", "csp"), BLOCK_KEYS, SHARED_KEYS)
            .flatMap(List::stream)
            .toList());
    Inputs inputs = inputs();
    Learning learning =
        new Learning(
            ranking(inputs),
            entry.whole("csp", 0, 1, 100),
            nearest("adjust")
                .map(names -> names.items().stream().map(Setting::text).distinct().toList())
                .orElse(List.of()),
            nearest("select").map(PipelineReader::selection).orElse(Selection.NONE),
            list(
                "classifiers",
                PipelineReader::classifier,
                Classifier::name,
                Classifier.of(ClassifierType.SVM)),
            nearest("class-weights")
                .map(value -> value.choice("class weighting", ClassWeights.class))
                .orElse(ClassWeights.BALANCED),
            nearest("calibrate").filter(Setting::flag).isPresent()
                ? Calibration.PLATT
                : Calibration.NONE);
    Protocol usual = Protocol.of(ProtocolKind.SUBJECT_KFOLD);
    List<Protocol> protocols = list("protocols", PipelineReader::protocol, Protocol::name, usual);
    return new Pipeline(
        entry
            .get("name")
            .map(Setting::text)
            .orElse(
                (learning.cspPairs() > 0 ? "csp" : name(inputs.blocks()))
                    + (entry.get("adjust").isPresent() && !learning.adjust().isEmpty()
                        ? "-adjusted"
                        : "")),
        inputs,
        learning,
        protocols);
  }

  private static String name(List<Inputs.Block> blocks) {
    boolean imports = false;
    Set<String> parts = new LinkedHashSet<>();
    for (Inputs.Block block : blocks) {
      boolean files = block.kind() == Inputs.Block.Kind.IMPORTED;
      block.features().forEach(each -> parts.add(files ? Text.stem(Path.of(each)) : each));
      imports |= files;
    }
    boolean computed = blocks.stream().anyMatch(Inputs.Block::computed);
    return (deep(blocks)
            ? "deep-"
            : imports ? "imported-" : computed ? "handcrafted-" : "covariates-")
        + String.join("-", parts);
  }

  private Inputs inputs() {
    RecipeReader reader = new RecipeReader(file);
    Recipe recipe = reader.read(entry, reader.read(root, base));
    List<Inputs.Block> blocks = blocks(new FeatureSets(recipe.features()));

    boolean tuned = deep(blocks) && nearest("finetune").isPresent();
    // Stored norms go with the weights that they came with. Any other pipeline fits its own.
    List<String> scaled =
        blocks.stream()
            .filter(Inputs.Block::scaled)
            .flatMap(block -> block.features().stream())
            .toList();
    return new Inputs(
        blocks,
        deep(blocks) && !recipe.network().untrained()
            ? recipe.normedOnlyFor(scaled)
            : recipe.with(recipe.maps().withoutNorms()),
        tuned
            ? TuningReader.read(
                Stream.of(root, entry).flatMap(level -> level.get("finetune").stream()).toList())
            : List.of());
  }

  private static boolean deep(List<Inputs.Block> blocks) {
    return blocks.stream().anyMatch(Inputs.Block::deep);
  }

  private @Nullable ChannelRanking ranking(Inputs inputs) {
    Setting ranked = nearest("channels").filter(Setting::isMap).orElse(null);
    if (ranked == null) {
      return null;
    }
    ranked.allow("rank", "top");
    FeatureSets sets = new FeatureSets(inputs.recipe().features());
    for (Inputs.Block block : inputs.blocks()) {
      if (block.deep()
          || block.kind() == Inputs.Block.Kind.IMPORTED
          || (block.computed()
              && !sets.resolve(entry.where(), block.features()).stream()
                  .allMatch(pick -> pick.set() instanceof ChannelSet))) {
        throw new BadInputException(
            ranked.where(),
            "ranked channels change from fold to fold, but maps, covariance and imports mix all"
                + " channels beforehand",
            "list the channels by name, or use per-channel handcrafted features");
      }
    }
    return new ChannelRanking(
        ranked.require("rank").choice("ranking", ChannelRanking.Measure.class),
        ranked.require("top").whole(1, 1024));
  }

  private Optional<Setting> nearest(String key) {
    return entry.get(key).or(() -> root.get(key));
  }

  private <T> List<T> list(
      String key, Function<Setting, T> reader, Function<T, String> name, T usual) {
    Map<String, T> items = new LinkedHashMap<>();
    for (Setting setting : nearest(key).map(Setting::some).orElse(List.of())) {
      T item = reader.apply(setting);
      if (items.put(name.apply(item), item) != null) {
        throw new BadInputException(
            setting.where(),
            "'" + name.apply(item) + "' stands twice in " + key,
            "keep one; a classifier can also take a name of its own beside its type");
      }
    }
    return items.isEmpty() ? List.of(usual) : List.copyOf(items.values());
  }

  private List<Inputs.Block> blocks(FeatureSets sets) {
    List<Setting> items = new ArrayList<>(List.of(entry));
    for (Setting item : entry.get("blocks").map(Setting::some).orElse(List.of())) {
      items.add(item.allow(Stream.concat(BLOCK_KEYS.stream(), Stream.of("weight")).toList()));
    }
    List<Inputs.Block> parts = new ArrayList<>();
    for (Setting item : items) {
      double weight = item.number("weight", 1, 1e-6, 1e6);
      for (Inputs.Block.Kind kind : Inputs.Block.Kind.configurable()) {
        item.get(kind.key())
            .ifPresent(
                names -> parts.add(new Inputs.Block(kind, checked(kind, names, sets), weight)));
      }
    }
    if (entry.get("csp").isPresent()) {
      if (!parts.isEmpty() || nearest("select").isPresent()) {
        throw new BadInputException(
            entry.where(),
            "csp makes and picks its own features, from the channels' covariance",
            "give other features or a selection a pipeline of their own");
      }
      parts.add(
          new Inputs.Block(Inputs.Block.Kind.HANDCRAFTED, List.of(SpatialCovarianceSet.NAME), 1));
    }
    if (parts.isEmpty()) {
      throw new BadInputException(
          entry.where(),
          "the pipeline has no features",
          "add handcrafted, deep, scaled, imported, covariates, blocks or csp");
    }
    return parts;
  }

  private List<String> checked(Inputs.Block.Kind kind, Setting names, FeatureSets sets) {
    if (kind == Inputs.Block.Kind.IMPORTED) {
      return names.texts().stream().map(new RecipeReader(file)::beside).toList();
    }
    if (kind == Inputs.Block.Kind.HANDCRAFTED) {
      sets.resolve(names.where(), names.texts());
    } else if (kind != Inputs.Block.Kind.COVARIATES) {
      sets.resolveForMaps(names.where(), names.texts());
    }
    return names.texts();
  }

  private static Selection selection(Setting value) {
    if (!value.isMap()) {
      return new Selection(
          value.choice("selection", Selection.Method.class), Selection.NONE.alpha(), 0);
    }
    value.allow("method", "alpha", "top");
    Selection.Method method = value.require("method").choice("selection", Selection.Method.class);
    if (method == Selection.Method.LASSO) {
      value.allow("method", "top");
    }
    return new Selection(
        method,
        value.number("alpha", Selection.NONE.alpha(), 0, 1),
        value.whole("top", 0, 1, 1_000_000));
  }

  private static Classifier classifier(Setting value) {
    if (!value.isMap()) {
      return Classifier.of(value.choice("classifier", ClassifierType.class));
    }
    ClassifierType type =
        value
            .get("type")
            .or(() -> value.get("name"))
            .orElseGet(() -> value.require("type"))
            .choice("classifier", ClassifierType.class);
    Set<String> known = type.defaults().keySet();
    value.allow(Stream.concat(Stream.of("name", "type", "inner-folds"), known.stream()).toList());
    Map<String, List<String>> parameters = new TreeMap<>();
    for (String parameter : known) {
      for (Setting item : value.get(parameter).map(Setting::some).orElse(List.of())) {
        String checked = Parameters.checked(item.where(), parameter, item.text());
        parameters.computeIfAbsent(parameter, key -> new ArrayList<>()).add(checked);
      }
    }
    return new Classifier(
        value.get("name").map(Setting::text).orElse(type.key()),
        type,
        parameters,
        value.whole("inner-folds", Classifier.INNER_FOLDS, 2, 1000));
  }

  private static Protocol protocol(Setting value) {
    Protocol usual =
        Protocol.of(
            (value.isMap() ? value.require("name") : value).choice("protocol", ProtocolKind.class));
    if (!value.isMap()) {
      return usual;
    }
    value.allow(
        Stream.concat(Stream.of("name", "repeats", "select-on"), usual.kind().options().stream())
            .toList());
    return new Protocol(
        usual.kind(),
        value.whole("folds", usual.folds(), 2, 100_000),
        value.whole("repeats", 1, 1, 1000),
        value.number("test", usual.test(), 0.01, 0.99),
        value.flag("ordered", false),
        value.choice("select-on", "training", List.of("training", "all-data")).equals("all-data"));
  }
}
