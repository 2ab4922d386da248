package org.topofm.input.cohort.source;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.topofm.core.Text;
import org.topofm.input.recording.format.RecordingReader;

/**
 * Finds a recording's row in a table of subjects. It forgives case, {@code sub-} and leading zeros.
 */
final class SubjectNames {
  private static final Pattern NUMBERED = Pattern.compile("(\\D*)(\\d+).*");

  private final List<String> names;
  private final boolean numbersSuffice;
  private final Map<String, Integer> exact = new HashMap<>();
  private final Map<String, Integer> loose = new HashMap<>();

  /** With {@code numbersSuffice}, S07 also finds a row 7, and 7 a row S07. */
  SubjectNames(List<String> names, boolean numbersSuffice) {
    this.names = names;
    this.numbersSuffice = numbersSuffice;
    for (int row = 0; row < names.size(); row++) {
      exact.putIfAbsent(Text.lower(names.get(row)), row);
      // 7 and 007 in one table are two subjects, whom only their own spelling finds.
      loose.merge(
          key(names.get(row)),
          row,
          (first, next) ->
              first >= 0 && names.get(first).equalsIgnoreCase(names.get(next)) ? first : -1);
    }
  }

  /** The row of each subject, or -1. */
  int[] rowsOf(List<String> subjects) {
    return better(subjects.stream().mapToInt(this::row).toArray(), byNumber(subjects));
  }

  /** The row of each file, or -1, by the one level of their paths that finds the most. */
  int[] rowsOfPaths(List<Found> files) {
    int depth = files.stream().mapToInt(file -> file.written().size()).max().orElse(0);
    List<List<String>> levels = files.stream().map(Found::levels).toList();
    int[] best =
        levels.stream()
            .mapToInt(
                candidates ->
                    candidates.stream()
                        .mapToInt(this::row)
                        .filter(row -> row >= 0)
                        .findFirst()
                        .orElse(-1))
            .toArray();
    for (int up = 1; up <= depth; up++) {
      int steps = up;
      List<String> level =
          levels.stream().map(parts -> parts.get(Math.max(0, parts.size() - steps))).toList();
      best =
          better(
              better(best, level.stream().mapToInt(this::rowOfWords).toArray()), byNumber(level));
    }
    return best;
  }

  private static int[] better(int[] first, int[] second) {
    return found(second) > found(first) ? second : first;
  }

  /** How many different rows are found, so that a run's number never beats a subject's. */
  static long found(int[] rows) {
    return Arrays.stream(rows).filter(row -> row >= 0).distinct().count();
  }

  private int row(String name) {
    return exact.getOrDefault(Text.lower(name), loose.getOrDefault(key(name), -1));
  }

  /** By the longest run of words in a name; a bare number counts only at the start. */
  private int rowOfWords(String name) {
    List<MatchResult> words = Pattern.compile("[^_ .-]+").matcher(name).results().toList();
    for (int from = 0; from < words.size(); from++) {
      for (int to = words.size() - 1; to >= from; to--) {
        String part = name.substring(words.get(from).start(), words.get(to).end());
        if (row(part) >= 0 && (from == 0 || !part.matches("\\d+"))) {
          return row(part);
        }
      }
    }
    return -1;
  }

  /** By the first number alone, if one side has nothing before it and the other always the same. */
  private int[] byNumber(List<String> others) {
    Set<String> ours = prefixes(names);
    Set<String> theirs = prefixes(others);
    boolean safe =
        numbersSuffice
            && ours.size() == 1
            && theirs.size() == 1
            && (ours.contains("") || theirs.contains(""));
    return others.stream()
        .map(NUMBERED::matcher)
        .mapToInt(name -> safe && name.matches() ? row(ours.iterator().next() + name.group(2)) : -1)
        .toArray();
  }

  private static Set<String> prefixes(List<String> all) {
    return all.stream()
        .map(NUMBERED::matcher)
        .filter(Matcher::matches)
        .map(name -> Text.lower(name.group(1)))
        .collect(Collectors.toSet());
  }

  private static String key(String name) {
    String lower = Text.lower(name).replaceFirst("\\.gz$", "");
    String extension = lower.substring(lower.lastIndexOf('.') + 1);
    String stem =
        lower.contains(".") && RecordingReader.extensions().contains(extension)
            ? lower.substring(0, lower.lastIndexOf('.'))
            : lower;
    return stem.replaceFirst("^sub-", "")
        .replaceFirst("^(\\d+)[.,]0+$", "$1")
        .replaceAll("(?<!\\d)0+(?=\\d)", "")
        .replaceAll("(?<=\\D)[_ -](?=\\d)", "");
  }
}
