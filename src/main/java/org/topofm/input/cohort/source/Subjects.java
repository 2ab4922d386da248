package org.topofm.input.cohort.source;

import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.topofm.core.Groups;
import org.topofm.core.Guess;
import org.topofm.core.Remarks;
import org.topofm.input.cohort.RecordingId;

/** The one way from the names of files and folders to subjects, with its doubts. */
public final class Subjects {
  private static final String FLAG = "--subject-pattern";
  private static final String NUMBERED =
      "(s|su|sub|subj|subject|p|pp|pat|patient|participant|person|id|vp)[_ -]?\\d+";
  private static final String VISIT =
      "(?:run|ses|sess|session|trial|visit|block|day|night)[_ -]?\\d";

  /** Such as {@code S001} or {@code sub-12}, as a whole name or a word of one. */
  static final Pattern PERSON = Pattern.compile("(?i)(?<![a-z\\d])" + NUMBERED);

  private static final Pattern REPEAT =
      Pattern.compile(
          "(?i)(.+?)(?:[_ -]+|(?<=\\d))((?:"
              + VISIT
              + "|(?<=\\d[_ -]?)r\\d+$|(?:ses|task)-|(?:ec|eo|eyes[_ -]?(?:open|closed))$).*)");

  /** A name that says which visit or what time it was, and not who came. */
  private static final Pattern IMPERSONAL =
      Pattern.compile(
          "(?i)("
              + VISIT
              + "|r\\d)\\d*|\\D*\\d{4}[-_.]?\\d\\d[-_.]?\\d\\d[-_ t]\\d\\d[-_.:]?\\d\\d[-_.:\\d]*");

  /**
   * The data sets that name a person's files in a way of their own. The first group is the person.
   */
  private static final Map<String, Pattern> CONVENTIONS =
      new TreeMap<>(
          Map.of(
              "Sleep-EDF's nights, such as SC4001E0",
                  Pattern.compile("((?:SC4|ST7)\\d\\d)\\d[A-Z]0(?:-PSG)?"),
              "the Graz sessions, such as A01T and B0401T",
                  Pattern.compile("([A-Z]\\d\\d)(?:0\\d)?[TE]")));

  private Subjects() {}

  /** The subject behind a recording's name alone. */
  public static String ofName(Path file, String name, CohortOptions options) {
    return of(new Found(file, List.of(name + ".image")), name, options, new HashSet<>());
  }

  /**
   * A file's subject: by the user's pattern, or else by the name of the file or folder that is
   * {@code theirs}.
   */
  static String of(Found file, String theirs, CohortOptions options, Set<String> notes) {
    if (options.subjectPattern().isEmpty()) {
      return withoutRepeat(theirs, notes);
    }
    notes.add(
        "Subjects come from the pattern " + options.subjectPattern() + " on each file's name.");
    return file.matched(FLAG, options.subjectPattern());
  }

  /** A name without what tells one person's recordings apart. */
  static String withoutRepeat(String name, Set<String> notes) {
    for (Map.Entry<String, Pattern> convention : CONVENTIONS.entrySet()) {
      Matcher known = convention.getValue().matcher(name);
      if (known.matches()) {
        notes.add(
            Guess.confirmed(
                    "The start of a file's name is taken as its subject",
                    "the names are those of " + convention.getKey(),
                    FLAG)
                .remark());
        return known.group(1);
      }
    }
    Matcher repeat = REPEAT.matcher(name);
    if (!repeat.matches() || PERSON.matcher(repeat.group(2)).find()) {
      return name;
    }
    notes.add(
        "Names that differ only by a run, session or condition suffix are taken as one subject;"
            + " --subject-pattern changes that.");
    return repeat.group(1);
  }

  /**
   * Holds guessed subjects against each other. Where the events give the classes, a folder that
   * seems to be one person's is taken so.
   */
  static Listing checked(Path root, Listing listing, boolean byEvents) {
    List<RecordingId> ids = listing.ids();
    // A namesake in another class bears that class's name.
    List<String> names =
        ids.stream()
            .map(id -> StringUtils.removeStart(id.subject(), id.label() + "_"))
            .distinct()
            .toList();
    String folder =
        Found.folderName(String.valueOf(root.toAbsolutePath().normalize().getFileName()));
    boolean named =
        PERSON.matcher(folder).matches() && names.stream().noneMatch(PERSON.asPredicate());
    boolean one =
        names.size() > 1 && (named || names.stream().allMatch(IMPERSONAL.asMatchPredicate()));
    String evidence =
        named
            ? "the folder " + folder + " is named as one person is"
            : "their names give only a run or a time";
    if (one && byEvents) {
      return new Listing(
              listing.items().stream()
                  .map(item -> item.with(item.id().ofSubject(folder), item.traits()))
                  .toList(),
              listing.notes())
          .noting(
              Guess.unconfirmed(
                      "All recordings are taken as one subject's", evidence, FLAG + " '(.+)'")
                  .remark());
    }
    Optional<String> doubt =
        (one ? Optional.of(twoSubjects(names, evidence, FLAG + " or a manifest")) : alike(names))
            .map(Guess::remark);
    // Without classes there is no study that this could leak into.
    boolean harmless =
        !byEvents && ids.stream().allMatch(id -> id.label().equals(RecordingId.UNLABELLED));
    return doubt
        .map(remark -> listing.noting(harmless ? Remarks.text(remark) : remark))
        .orElse(listing);
  }

  /** The doubt about two names that hold the same person's number, or the same numbered start. */
  private static Optional<Guess> alike(List<String> names) {
    return Groups.inOrder(names, Subjects::stem).entrySet().stream()
        .filter(same -> !same.getKey().isEmpty() && same.getValue().size() > 1)
        .findFirst()
        .map(
            same ->
                twoSubjects(
                    same.getValue(),
                    "their names differ, but both hold " + same.getKey(),
                    FLAG
                        + " '("
                        + same.getKey().replaceAll("[^\\w -]", ".").replaceAll("\\d+", "\\\\d+")
                        + ")'"));
  }

  private static String stem(String name) {
    Matcher person = PERSON.matcher(name);
    return person.find()
        ? person.group()
        : name.matches("[^_]*\\d[^_]*_.+")
            ? name.substring(0, name.indexOf('_'))
            : name.matches("(?i).*\\d[ .-]\\p{L}.*")
                ? name.replaceFirst("(?<=\\d)[ .-]\\p{L}.*", "")
                : "";
  }

  private static Guess twoSubjects(List<String> names, String evidence, String flag) {
    return Guess.unconfirmed(
        names.get(0) + " and " + names.get(1) + " are taken as two subjects", evidence, flag);
  }
}
