package org.topofm.input.cohort.source;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.topofm.core.Groups;
import org.topofm.core.Text;
import org.topofm.input.cohort.RecordingId;

/** Takes each recording's class from its name or path. */
final class LabelPattern {
  private LabelPattern() {}

  /** With {@code guessSubjects}, a subject is what is left of a path without its class. */
  static Listing apply(Path root, Listing listing, CohortOptions options, boolean guessSubjects) {
    String pattern = options.labels().pattern();
    List<Found> files =
        listing.items().stream().map(item -> Found.below(root, item.file())).toList();
    List<String> labels =
        files.stream().map(file -> file.matched("--label-pattern", pattern)).toList();
    List<List<String>> rests =
        IntStream.range(0, files.size())
            .mapToObj(i -> without(files.get(i).levels(), labels.get(i), pattern))
            .toList();
    int level = subjectLevel(rests);
    Set<String> notes = new LinkedHashSet<>(listing.notes());
    notes.add("Classes come from the pattern " + pattern + " on each file's name or path.");

    List<String> people =
        rests.stream()
            .map(rest -> Subjects.withoutRepeat(rest.get(Math.min(level, rest.size() - 1)), notes))
            .toList();
    CohortColumns columns = new CohortColumns();
    List<Listing.Item> items = new ArrayList<>();
    for (Listing.Item item : listing.items()) {
      int i = items.size();
      RecordingId id = item.id();
      items.add(
          item.with(
              columns.identity(
                  id.name(),
                  guessSubjects ? people.get(i) : id.subject(),
                  labels.get(i),
                  id.batch()),
              item.traits()));
    }
    return new Listing(
        guessSubjects ? options.reading().settle(items, notes) : items, List.copyOf(notes));
  }

  /** The levels of a path without the class, and without a level that held nothing else. */
  private static List<String> without(List<String> levels, String label, String pattern) {
    List<String> rest = new ArrayList<>(levels);
    for (int level = levels.size() - 1; level >= 0; level--) {
      String text = levels.get(level);
      Matcher matcher = Pattern.compile(Text.composed(pattern)).matcher(text);
      boolean inName = matcher.find() && matcher.group().contains(label);
      int at =
          inName ? matcher.start() + matcher.group().lastIndexOf(label) : text.lastIndexOf(label);
      if (inName || (at >= 0 && !levels.contains(label)) || text.equals(label)) {
        rest.set(
            level,
            (text.substring(0, at) + text.substring(at + label.length()))
                .replaceAll("^[_ .-]+|[_ .-]+$", ""));
        break;
      }
    }
    rest.removeIf(String::isEmpty);
    return rest.isEmpty() ? levels : rest;
  }

  /** The first level with at least as many names as any of them has files; sites have fewer. */
  private static int subjectLevel(List<List<String>> paths) {
    int depth = paths.stream().mapToInt(List::size).max().orElse(1);
    return IntStream.range(0, depth)
        .filter(
            level -> {
              Collection<List<List<String>>> groups =
                  Groups.sorted(paths, path -> path.get(Math.min(level, path.size() - 1))).values();
              return groups.stream().allMatch(group -> group.size() <= groups.size());
            })
        .findFirst()
        .orElse(depth - 1);
  }
}
