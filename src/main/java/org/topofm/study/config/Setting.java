package org.topofm.study.config;

import java.io.StringReader;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.topofm.core.BadInputException;
import org.topofm.core.Keyed;
import org.topofm.core.Names;
import org.topofm.core.Text;
import org.yaml.snakeyaml.DumperOptions;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;

/**
 * One value of a YAML file, with the line it stands on. It is composed, never constructed, so no
 * tag can name a class.
 */
record Setting(String file, Node node, Map<String, String> variables) {
  static Setting parse(String file, String text) {
    try {
      Node root =
          new Yaml(new LoaderOptions()).compose(new StringReader(text.replace('\u00a0', ' ')));
      if (root == null) {
        throw new BadInputException(
            file, "the config is empty", "start from one that 'topofm configs NAME' prints");
      }
      return new Setting(file, root, Map.of());
    } catch (MarkedYAMLException e) {
      throw new BadInputException(
          file + ", line " + (e.getProblemMark().getLine() + 1),
          "not valid YAML: " + e.getProblem(),
          "check the indentation (spaces, not tabs), colons and brackets there");
    } catch (YAMLException e) {
      throw new BadInputException(
          file, "not valid YAML: " + e.getMessage(), "save it as plain text");
    }
  }

  /**
   * A flag's value under the keys that a config has it at. A list may stand in brackets, as there.
   */
  static Setting ofFlag(String flag, List<String> path, String value) {
    Node node = value.startsWith("[") ? parse(flag, value).node : scalar(value);
    for (int level = path.size() - 1; level >= 0; level--) {
      node =
          new MappingNode(
              Tag.MAP,
              List.of(new NodeTuple(scalar(path.get(level)), node)),
              DumperOptions.FlowStyle.FLOW);
    }
    return new Setting(flag, node, Map.of());
  }

  private static Node scalar(String text) {
    return new ScalarNode(Tag.STR, text, null, null, DumperOptions.ScalarStyle.PLAIN);
  }

  String where() {
    return node.getStartMark() == null
        ? file
        : file + ", line " + (node.getStartMark().getLine() + 1);
  }

  boolean isMap() {
    return node instanceof MappingNode;
  }

  /** The same value, with {@code <name>} standing for each variable's text. */
  Setting with(Map<String, String> values) {
    return new Setting(file, node, values);
  }

  /** A mapping's values by key, in the file's order. A key with no value counts as absent. */
  Map<String, Setting> entries() {
    return entries(null);
  }

  private Map<String, Setting> entries(@Nullable Collection<String> valid) {
    if (!(node instanceof MappingNode mapping)) {
      throw wrong("keys with values");
    }
    Map<String, Setting> entries = new LinkedHashMap<>();
    for (NodeTuple tuple : mapping.getValue()) {
      Setting key = child(tuple.getKeyNode());
      if (valid != null) {
        Names.require(key.where(), "key", key.text(), valid);
      }
      if (!tuple.getValueNode().getTag().equals(Tag.NULL)
          && entries.put(key.text(), child(tuple.getValueNode())) != null) {
        throw new BadInputException(
            key.where(), "the key '" + key.text() + "' stands twice", "keep one");
      }
    }
    return entries;
  }

  /** Refuses any key but these. */
  Setting allow(Collection<String> keys) {
    entries(keys);
    return this;
  }

  Setting allow(String... keys) {
    return allow(List.of(keys));
  }

  Optional<Setting> get(String key) {
    return Optional.ofNullable(entries().get(key));
  }

  Setting require(String key) {
    return get(key)
        .orElseThrow(
            () -> new BadInputException(where(), "the key '" + key + "' is missing", "add it"));
  }

  /** A list's items; anything else is a list of one. */
  List<Setting> items() {
    return node instanceof SequenceNode list
        ? list.getValue().stream().map(this::child).toList()
        : List.of(this);
  }

  /** As {@link #items}, where there must be some. */
  List<Setting> some() {
    if (items().isEmpty()) {
      throw wrong("at least one item");
    }
    return items();
  }

  List<String> texts() {
    return some().stream().map(Setting::text).toList();
  }

  String text() {
    if (!(node instanceof ScalarNode scalar)) {
      throw wrong("a single value");
    }
    String text = Text.trim(scalar.getValue());
    for (Map.Entry<String, String> variable : variables.entrySet()) {
      text = text.replace("<" + variable.getKey() + ">", variable.getValue());
    }
    return text;
  }

  String choice(String kind, Collection<String> valid) {
    return Names.require(where(), kind, text(), valid);
  }

  String choice(String key, String usual, Collection<String> valid) {
    return get(key).map(value -> value.choice(key, valid)).orElse(usual);
  }

  <E extends Enum<E> & Keyed> E choice(String kind, Class<E> type) {
    return Keyed.parse(where(), kind, text(), type);
  }

  <E extends Enum<E> & Keyed> E choice(String key, E usual) {
    return get(key).map(value -> value.choice(key, usual.getDeclaringClass())).orElse(usual);
  }

  double number(double least, double most) {
    double value =
        text().matches("[-+]?\\d*\\.?\\d+([eE][-+]?\\d{1,2})?")
            ? Double.parseDouble(text())
            : Double.NaN;
    if (!(value >= least && value <= most)) {
      throw wrong(
          "a number from "
              + Text.number(least)
              + " to "
              + Text.number(most)
              + ", with a decimal point");
    }
    return value;
  }

  int whole(int least, int most) {
    if (!text().matches("\\d{1,10}")
        || Long.parseLong(text()) < least
        || Long.parseLong(text()) > most) {
      throw wrong("a whole number from " + least + " to " + most);
    }
    return Integer.parseInt(text());
  }

  boolean flag() {
    if (!text().matches("(?i)true|false|yes|no|on|off")) {
      throw wrong("true or false");
    }
    return text().matches("(?i)true|yes|on");
  }

  double number(String key, double usual, double least, double most) {
    return get(key)
        .map(value -> value.text().equals("none") && least == 0 ? 0 : value.number(least, most))
        .orElse(usual);
  }

  int whole(String key, int usual, int least, int most) {
    return get(key).map(value -> value.whole(least, most)).orElse(usual);
  }

  boolean flag(String key, boolean usual) {
    return get(key).map(Setting::flag).orElse(usual);
  }

  BadInputException wrong(String wanted) {
    return new BadInputException(
        where(),
        (node instanceof ScalarNode scalar ? "'" + scalar.getValue() + "'" : "this value")
            + " is not what is expected here",
        "give " + wanted);
  }

  private Setting child(Node other) {
    return new Setting(file, other, variables);
  }
}
