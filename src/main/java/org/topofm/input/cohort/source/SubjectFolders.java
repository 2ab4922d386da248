package org.topofm.input.cohort.source;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.topofm.core.Groups;
import org.topofm.core.Guess;
import org.topofm.core.Text;
import org.topofm.input.cohort.Classes;

/** Tells a folder a person, such as S001 to S109, from a folder a class. */
final class SubjectFolders {
  private static final Pattern PERSON =
      Pattern.compile(
          "(?i)(s|su|sub|subj|subject|p|pp|pat|patient|participant|person|id|vp)[_ -]?\\d+");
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
      boolean all = names.stream().allMatch(PERSON.asMatchPredicate());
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

  /** Whether most of these names are numbered as people are. */
  static boolean numbered(Set<String> names) {
    return 2 * names.stream().filter(PERSON.asMatchPredicate()).count() > names.size();
  }
}
