package org.topofm.result.report;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.topofm.core.Text;

/** The wording and the references of the methods, from files of lines such as {@code key: text}. */
final class Phrases {
  private static final Map<String, String> PHRASES = read("phrases");
  private static final Map<String, String> REFERENCES = read("references");
  private static final Pattern SETTING = Pattern.compile("\\{([a-z-]+)}");

  private Phrases() {}

  private static Map<String, String> read(String name) {
    Map<String, String> lines = new LinkedHashMap<>();
    Text.resource("report/" + name + ".txt")
        .lines()
        .filter(line -> !line.startsWith("#"))
        .forEach(
            line ->
                lines.put(
                    StringUtils.substringBefore(line, ": "),
                    StringUtils.substringAfter(line, ": ")));
    return lines;
  }

  /** What a set, a classifier or a control is called; empty for a plug-in. */
  static Optional<String> of(String kind, String name) {
    return Optional.ofNullable(PHRASES.get(kind + " " + name));
  }

  /** A phrase with the values of the settings that it names. */
  static String filled(String phrase, UnaryOperator<String> setting) {
    return SETTING
        .matcher(phrase)
        .replaceAll(found -> Matcher.quoteReplacement(setting.apply(found.group(1))));
  }

  /** The works that a text cites, in full. */
  static List<String> citedIn(String text) {
    return REFERENCES.entrySet().stream()
        .filter(each -> text.contains(each.getKey()))
        .map(Map.Entry::getValue)
        .toList();
  }
}
