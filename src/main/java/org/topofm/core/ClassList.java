package org.topofm.core;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A list of names, each with its class, as in {@code T1=left,T2=right} or {@code W,REM}. */
public final class ClassList {
  private static final String UNESCAPED = "(?<!\\\\)";

  private ClassList() {}

  /**
   * The class of each name; one without {@code =} is its own. A backslash makes a comma or an
   * equals sign part of a name.
   */
  public static Map<String, String> parse(String flag, List<String> lists, String example) {
    Map<String, String> classes = new TreeMap<>();
    for (String item : Text.split(String.join(",", lists), UNESCAPED + ",")) {
      List<String> sides =
          Stream.of(item.split(UNESCAPED + "=(?=([^=]|\\\\=)*$)", -1))
              .map(side -> Text.plain(side.replaceAll("\\\\([,=])", "$1")))
              .toList();
      String label = sides.get(sides.size() - 1);
      if (sides.contains("")
          || !classes.computeIfAbsent(sides.get(0), name -> label).equals(label)) {
        throw new BadInputException(
            flag, "'" + item + "' is no name with one class", "list each once, as in " + example);
      }
    }
    return classes;
  }

  /** The list in which each of these names is its own class. */
  public static String of(List<String> names) {
    return names.stream()
        .map(name -> name.replaceAll("[,=]", "\\\\$0"))
        .collect(Collectors.joining(","));
  }
}
