package org.topofm.input.cohort.source;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.topofm.core.Groups;
import org.topofm.core.io.Unpacked;
import org.topofm.input.cohort.Classes;
import org.topofm.input.cohort.Cohort;
import org.topofm.input.cohort.RecordingId;

/** Works out the flags that would give classes to a folder that shows none. */
public final class LabelHints {

  private static final String WORD = "[^_ -]+";
  private static final List<String> PATTERNS =
      List.of(
          "^([A-Za-z]+)",
          "^sub-([A-Za-z]+)",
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
  public static List<List<String>> of(CohortReader reader, Cohort cohort) {
    Path data = reader.data();
    CohortOptions options = reader.options();
    if (!cohort.classes().equals(List.of(RecordingId.UNLABELLED)) || !CohortReader.isFolder(data)) {
      return List.of();
    }

    List<List<String>> ways = new ArrayList<>();
    for (Path table : reader.scan().tables()) {
      LabelsFile.read(Unpacked.real(table), LabelSource.NONE).classColumns().stream()
          .limit(3)
          .forEach(
              column -> ways.add(List.of("--labels", table.toString(), "--label-column", column)));
    }
    List<String> names =
        reader.listFolder(options).items().stream()
            .map(item -> Found.below(data, item.file()).name())
            .toList();
    Set<Set<Set<String>>> partitions = new HashSet<>();
    for (String pattern : PATTERNS) {
      Map<String, List<String>> classes = Groups.sorted(names, name -> group(pattern, name));
      Optional<String> subjects = subjects(names, pattern, options);
      if (!classes.containsKey("")
          && classes.size() >= 2
          && classes.size() <= Classes.FEW
          && givesClasses(
              reader, options.withPatterns(pattern, subjects.orElse(options.subjectPattern())))
          && partitions.add(
              classes.values().stream().map(Set::copyOf).collect(Collectors.toSet()))) {
        ways.add(
            subjects
                .map(given -> List.of("--label-pattern", pattern, "--subject-pattern", given))
                .orElse(List.of("--label-pattern", pattern)));
      }
    }
    return ways;
  }

  /** Whether a study could use what these options give: classes of several subjects each. */
  private static boolean givesClasses(CohortReader reader, CohortOptions options) {
    Collection<List<Listing.Item>> classes =
        Groups.sorted(reader.listFolder(options).items(), item -> item.id().label()).values();
    return classes.size() > 1
        && classes.stream()
            .allMatch(
                items -> items.stream().map(item -> item.id().subject()).distinct().count() > 1);
  }

  /**
   * The pattern that makes one person of the first word, if that word stands in several classes.
   */
  private static Optional<String> subjects(
      List<String> names, String labels, CohortOptions options) {
    String pattern =
        names.stream().allMatch(name -> name.contains("_")) ? "^([^_]+)" : "^(\\D*\\d+)";
    Map<String, List<String>> people = Groups.sorted(names, name -> group(pattern, name));
    boolean paired =
        people.size() > 2
            && people.keySet().stream().allMatch(name -> name.matches(".*\\d.*"))
            && people.values().stream().anyMatch(ofPerson -> ofPerson.size() > 1);
    return paired && options.subjectPattern().isEmpty() && !labels.equals(pattern)
        ? Optional.of(pattern)
        : Optional.empty();
  }

  private static String group(String pattern, String name) {
    Matcher matcher = Pattern.compile(pattern).matcher(name);
    return matcher.find() ? matcher.group(1) : "";
  }
}
