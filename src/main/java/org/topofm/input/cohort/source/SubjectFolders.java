package org.topofm.input.cohort.source;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.topofm.core.Groups;
import org.topofm.core.Guess;
import org.topofm.core.Text;
import org.topofm.input.cohort.Classes;
import org.topofm.input.cohort.RecordingId;

/** Tells a folder a person, such as S001 to S109, from a folder a class. */
final class SubjectFolders {

  private static final Pattern NO_PERSON =
      Pattern.compile(
          "(?i).*(class|group|grade|stage|level|cond|label|type|dose|part(?!icip)|batch|site).*");
  private static final String FLAG =
      "--label-pattern '^([^/]+)/', which takes the folders as classes";

  private SubjectFolders() {}

  /** The guess that the top folders of these files are people, if they look so. */
  static Optional<Guess> of(List<Found> files) {
    Map<String, List<Found>> byFolder =
        Groups.sorted(
            files.stream().filter(file -> file.parts().size() > 1).toList(),
            file -> file.parts().get(0));
    Set<String> names = byFolder.keySet();
    if (names.size() < 2 || names.stream().allMatch(NO_PERSON.asMatchPredicate())) {
      return Optional.empty();
    }
    String choice =
        "Each folder (" + Text.some(names) + ") is taken as one subject, not as a class";
    if (numbered(names)) {
      boolean all = names.stream().allMatch(Subjects.PERSON.asMatchPredicate());
      return Optional.of(
          new Guess(choice, (all ? "they" : "most") + " are numbered as people are", FLAG, all));
    }
    boolean serial =
        names.size() > 3 && names.stream().allMatch(name -> name.matches("\\D*\\d\\d+"));
    boolean tooMany =
        names.size() > Classes.FEW
            && (names.stream().allMatch(name -> name.matches(".*\\d.*"))
                || byFolder.values().stream().allMatch(inside -> inside.size() <= names.size()));
    return Optional.of(
            Guess.unconfirmed(
                choice, "there are more of them than a study usually has classes", FLAG))
        .filter(guess -> serial || tooMany);
  }

  /** Lists a folder whose subfolders cannot be classes, as the events give those. */
  static Listing list(FolderScan scan, CohortOptions options) {
    int level = subjectLevel(scan.recordings());
    Set<String> folders = folders(scan.recordings(), level);
    boolean likely = numbered(folders) || folders.size() > Classes.FEW;
    Guess guess =
        new Guess(
            "Each folder (" + Text.some(folders) + ") is taken as one subject",
            "the events give the classes"
                + (likely ? "" : ", though so few folders may be groups of people"),
            "--subject-pattern",
            likely);
    return list(
        scan,
        options,
        level,
        Optional.of(guess)
            .filter(each -> options.subjectPattern().isEmpty() && !folders.isEmpty()));
  }

  /** Lists every file under the name of its folder at one level, without a class. */
  static Listing list(FolderScan scan, CohortOptions options, int level, Optional<Guess> guess) {
    Set<String> notes = new LinkedHashSet<>(scan.notes());
    guess.map(Guess::remark).ifPresent(notes::add);
    List<Listing.Item> items = new ArrayList<>();
    for (Found file : scan.recordings()) {
      String subject =
          Subjects.of(
              file,
              file.parts().size() > level + 1 ? file.parts().get(level) : file.name(),
              options,
              notes);
      items.add(
          new Listing.Item(
              new RecordingId(file.name(), subject, RecordingId.UNLABELLED, ""),
              file.file(),
              options.read()));
    }
    return new Listing(items, List.copyOf(notes));
  }

  /** The top level of folders, unless it only groups those of people, or is one folder for all. */
  private static int subjectLevel(List<Found> files) {
    int level = 0;
    while (!folders(files, level).isEmpty()
        && !numbered(folders(files, level))
        && (folders(files, level).size() == 1 || numbered(folders(files, level + 1)))) {
      level++;
    }
    return level;
  }

  private static Set<String> folders(List<Found> files, int level) {
    return files.stream()
        .map(Found::parts)
        .filter(parts -> parts.size() > level + 1)
        .map(parts -> parts.get(level))
        .collect(Collectors.toCollection(TreeSet::new));
  }

  /** Whether most of these names are numbered as people are. */
  private static boolean numbered(Set<String> names) {
    return 2
            * names.stream()
                .map(name -> Subjects.withoutRepeat(name, new HashSet<>()))
                .filter(Subjects.PERSON.asMatchPredicate())
                .count()
        > names.size();
  }
}
