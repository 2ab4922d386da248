package org.topofm.cohort.source;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.topofm.cohort.Cohort;
import org.topofm.cohort.RecordingId;
import org.topofm.core.Groups;
import org.topofm.core.io.Unpacked;

/** Works out the flags that would give classes to a folder that shows none. */
public final class LabelHints {
  private static final int MOST_CLASSES = 6;
  private static final String WORD = "[^_ -]+";
  private static final List<String> PATTERNS =
      List.of(
          "^([A-Za-z]+)",
          "([A-Za-z]+)$",
          "[_ -](" + WORD + ")$",
          "^(" + WORD + ")[_ -]",
          "^" + WORD + "[_ -]+(" + WORD + ")",
          "^(?:" + WORD + "[_ -]+){2}(" + WORD + ")",
          "([A-Za-z]+)[_ -]?\\d+$",
          "\\d([A-Za-z]+)",
          "^([A-Za-z])");

  private LabelHints() {}

  /** One list of flags for each way, or none if the cohort has classes or is no folder. */
  public static List<List<String>> of(Path data, Cohort cohort, CohortOptions options) {
    // A folder a subject reads as a class a subject.
    boolean none =
        cohort.classes().equals(List.of(RecordingId.UNLABELLED))
            || (cohort.classes().size() > 3
                && options.labels().equals(LabelSource.NONE)
                && cohort.classes().size() * cohort.classes().size()
                    >= 2 * cohort.entries().size());
    if (!none || !CohortReader.isFolder(data)) {
      return List.of();
    }
    FolderScan scan = FolderScan.of(data, options);
    List<List<String>> ways = new ArrayList<>();
    for (Path table : scan.tables()) {
      SubjectTable.read(Unpacked.real(table), LabelSource.NONE).classColumns().stream()
          .limit(3)
          .forEach(
              column -> ways.add(List.of("--labels", table.toString(), "--label-column", column)));
    }
    List<String> names = scan.recordings().stream().map(Found::name).toList();
    Set<Set<Set<String>>> partitions = new HashSet<>();
    for (String pattern : PATTERNS) {
      Map<String, List<String>> classes = Groups.sorted(names, name -> group(pattern, name));
      boolean fits =
          !classes.containsKey("")
              && classes.size() >= 2
              && classes.size() <= MOST_CLASSES
              && classes.values().stream().allMatch(ofClass -> ofClass.size() > 1);
      if (fits
          && partitions.add(
              classes.values().stream().map(Set::copyOf).collect(Collectors.toSet()))) {
        ways.add(
            Stream.concat(
                    Stream.of("--label-pattern", pattern),
                    subjects(names, pattern, options).stream())
                .toList());
      }
    }
    return ways;
  }

  /** The flag that makes one person of the first word, if that word stands in several classes. */
  private static List<String> subjects(List<String> names, String labels, CohortOptions options) {
    String pattern =
        names.stream().allMatch(name -> name.contains("_")) ? "^([^_]+)" : "^(\\D*\\d+)";
    Map<String, List<String>> people = Groups.sorted(names, name -> group(pattern, name));
    boolean paired =
        people.size() > 2
            && people.keySet().stream().allMatch(name -> name.matches(".*\\d.*"))
            && people.values().stream().anyMatch(ofPerson -> ofPerson.size() > 1);
    return paired && options.subjectPattern().isEmpty() && !labels.equals(pattern)
        ? List.of("--subject-pattern", pattern)
        : List.of();
  }

  private static String group(String pattern, String name) {
    Matcher matcher = Pattern.compile(pattern).matcher(name);
    return matcher.find() ? matcher.group(1) : "";
  }
}
