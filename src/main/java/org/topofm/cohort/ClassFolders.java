package org.topofm.cohort;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.topofm.core.BadInputException;
import org.topofm.core.Groups;
import org.topofm.core.Text;
import org.topofm.recording.ReadOptions;

/**
 * Lists a folder whose subfolders are classes. {@code ADHD_part1} is class {@code ADHD}, batch
 * {@code part1}.
 */
public final class ClassFolders {
  private static final Pattern BATCH =
      Pattern.compile("(.+?)[_ -]((?:part|batch|site)[_ -]?\\d+)", Pattern.CASE_INSENSITIVE);
  private static final Pattern REPEAT =
      Pattern.compile(
          "(.+?)[_ -]+(?:(?:run|ses|sess|session|trial|visit|block)[_"
              + " -]?\\d|(?:ses|task)-|(?:ec|eo|eyes[_ -]?(?:open|closed))$).*",
          Pattern.CASE_INSENSITIVE);
  private static final Pattern STRAY =
      Pattern.compile(
          "(?:[.~].*|__macosx|(?:read[_"
              + " -]?me|licen[cs]e|copying|changes|changelog|notes?|sha\\d*sums|md5sums|manifest|participants|metadata|channel[_"
              + " -]?labels)(?:\\..*)?)",
          Pattern.CASE_INSENSITIVE);

  private ClassFolders() {}

  /**
   * The files with these extensions under a folder, in name order, without hidden and stray ones.
   */
  public static List<Path> files(Path root, Collection<String> extensions) {
    try (Stream<Path> walk = Files.walk(root, FileVisitOption.FOLLOW_LINKS)) {
      return walk.filter(
              file -> !Files.isDirectory(file) && extensions.contains(Text.extension(file)))
          .filter(
              file -> parts(root, file).stream().noneMatch(part -> STRAY.matcher(part).matches()))
          .sorted(Comparator.comparing(file -> String.join("/", parts(root, file))))
          .toList();
    } catch (IOException e) {
      throw BadInputException.unreadable(root, e);
    } catch (UncheckedIOException e) {
      throw BadInputException.unreadable(root, requireNonNull(e.getCause()));
    }
  }

  /**
   * A file outside any class folder has no label, unless its own folder is named like {@code
   * ADHD_part1}.
   */
  static Listing.Item loose(Path file, String subject, ReadOptions options) {
    Matcher batch =
        BATCH.matcher(
            String.valueOf(
                requireNonNull(file.toAbsolutePath().normalize().getParent()).getFileName()));
    boolean known = batch.matches();
    return new Listing.Item(
        new RecordingId(
            Text.stem(file),
            subject,
            known ? batch.group(1) : RecordingId.UNLABELLED,
            known ? batch.group(2) : ""),
        file,
        options);
  }

  static Listing list(Path root, List<Path> files, CohortOptions options) {
    boolean classes = files.stream().anyMatch(file -> parts(root, file).size() > 1);
    Set<String> notes = new LinkedHashSet<>();
    List<Listing.Item> items = new ArrayList<>();
    for (Path file : files) {
      List<String> parts = parts(root, file);
      if (!classes) {
        items.add(loose(file, subject(file, parts, options, notes), options.read()));
      } else if (parts.size() == 1) {
        notes.add(file + " lies outside the class folders and is ignored.");
      } else {
        Matcher batch = BATCH.matcher(parts.get(0));
        boolean split = batch.matches();
        items.add(
            new Listing.Item(
                new RecordingId(
                    Text.stem(file),
                    subject(file, parts, options, notes),
                    split ? batch.group(1) : parts.get(0),
                    split ? Text.lower(batch.group(2)) : ""),
                file,
                options.read()));
      }
    }
    if (options.subjectPattern().isEmpty()) {
      noteDoubt(items, notes);
    }
    // A pattern is the user's own word on who is who.
    boolean told = options.namesakes() == Namesakes.UNKNOWN && !options.subjectPattern().isEmpty();
    Namesakes reading = told ? Namesakes.SAME : options.namesakes();
    return new Listing(reading.settle(items, notes), List.copyOf(notes));
  }

  /** The subject behind a recording's name alone. */
  public static String subjectOf(Path file, String name, CohortOptions options) {
    return subject(file.resolveSibling(name + ".image"), List.of(name), options, new HashSet<>());
  }

  private static String subject(
      Path file, List<String> parts, CohortOptions options, Set<String> notes) {
    if (!options.subjectPattern().isEmpty()) {
      notes.add(
          "Subjects come from the pattern " + options.subjectPattern() + " on each file's name.");
      return matched(file, parts, options.subjectPattern());
    }
    if (parts.size() > 2) {
      notes.add(
          "Each folder inside a class folder is taken as one subject; --subject-pattern changes"
              + " that.");
      return parts.get(1);
    }
    Matcher repeat = REPEAT.matcher(Text.stem(file));
    if (!repeat.matches()) {
      return Text.stem(file);
    }
    notes.add(
        "Files that differ only by a run, session or condition suffix are taken as one subject;"
            + " --subject-pattern changes that.");
    return repeat.group(1);
  }

  /** Tries the pattern on the name alone first, so that {@code ^} means the start of the name. */
  private static String matched(Path file, List<String> parts, String expression) {
    try {
      for (String text : List.of(Text.stem(file), String.join("/", parts))) {
        Matcher matcher = Pattern.compile(expression).matcher(text);
        if (matcher.find()) {
          return Objects.requireNonNullElse(
              matcher.group(Math.min(1, matcher.groupCount())), matcher.group());
        }
      }
    } catch (PatternSyntaxException e) {
      throw new BadInputException(
          "--subject-pattern", e.getDescription(), "give a regular expression such as '^([^_]+)'");
    }
    throw new BadInputException(
        file,
        "--subject-pattern '" + expression + "' does not match it",
        "give a pattern whose first group is the subject in every file name");
  }

  private static void noteDoubt(List<Listing.Item> items, Set<String> notes) {
    Stream<String> subjects = items.stream().map(item -> item.id().subject()).distinct();
    List<String> numbered = subjects.filter(name -> name.matches("[^_]*\\d[^_]*_.+")).toList();
    for (List<String> alike :
        Groups.sorted(numbered, name -> name.substring(0, name.indexOf('_'))).values()) {
      if (alike.size() > 1) {
        notes.add(
            Text.format(
                "%s and %s are taken as two subjects. If they are one, pass --subject-pattern"
                    + " '^([^_]+)'.",
                alike.get(0), alike.get(1)));
        return;
      }
    }
  }

  private static List<String> parts(Path root, Path file) {
    return StreamSupport.stream(root.relativize(file).spliterator(), false)
        .map(Path::toString)
        .toList();
  }
}
