package org.topofm.input.cohort.source;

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
import java.util.Optional;
import java.util.Set;
import java.util.function.IntToLongFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.topofm.core.BadInputException;
import org.topofm.core.Guess;
import org.topofm.core.Remarks;
import org.topofm.core.Text;
import org.topofm.input.cohort.RecordingId;
import org.topofm.input.montage.Electrodes;
import org.topofm.input.recording.Orientation;
import org.topofm.input.recording.ReadOptions;
import org.topofm.input.recording.format.RecordingReader;

/**
 * Lists a folder whose subfolders are classes. {@code ADHD_part1} is class {@code ADHD}, batch
 * {@code part1}.
 */
public final class ClassFolders {
  private static final Pattern BATCH =
      Pattern.compile("(.+?)[_ -]((?:part|batch|site)[_ -]?\\d+)", Pattern.CASE_INSENSITIVE);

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
          .filter(file -> parts(root, file).stream().noneMatch(ClassFolders::stray))
          .sorted(Comparator.comparing(file -> String.join("/", parts(root, file))))
          .toList();
    } catch (IOException e) {
      throw BadInputException.unreadable(root, e);
    } catch (UncheckedIOException e) {
      throw BadInputException.unreadable(root, requireNonNull(e.getCause()));
    }
  }

  /** Whether a name is one of those that hold no recording, such as a README's. */
  static boolean stray(String name) {
    return STRAY.matcher(name).matches();
  }

  /** One recording that was named on its own. */
  static Listing single(Found file, CohortOptions options) {
    String subject =
        options.subjectPattern().isEmpty()
            ? file.name()
            : Subjects.of(file, "", options, new HashSet<>());
    return new Listing(List.of(loose(file, subject, options.read())), List.of());
  }

  /**
   * A file outside any class folder has no label, unless its own folder is named like {@code
   * ADHD_part1}.
   */
  private static Listing.Item loose(Found found, String subject, ReadOptions options) {
    Path folder = requireNonNull(found.file().toAbsolutePath().normalize().getParent());
    Matcher batch = BATCH.matcher(Found.folderName(String.valueOf(folder.getFileName())));
    boolean known = batch.matches();
    return new Listing.Item(
        new RecordingId(
            found.name(),
            subject,
            known ? batch.group(1) : RecordingId.UNLABELLED,
            known ? batch.group(2) : ""),
        found.file(),
        options);
  }

  /** Unless the folders {@code areClasses}, every file is listed without a class. */
  static Listing list(FolderScan scan, CohortOptions options, boolean areClasses) {
    List<Found> files = scan.recordings();
    Optional<Guess> people = areClasses ? SubjectFolders.of(files) : Optional.empty();
    if (people.isPresent()) {
      return SubjectFolders.list(scan, options, 0, people);
    }
    boolean nested = areClasses && files.stream().anyMatch(file -> file.parts().size() > 1);
    int level = options.read().orientation() == Orientation.FILES ? subjectLevel(files) : 1;
    Set<String> notes = new LinkedHashSet<>(scan.notes());
    List<Listing.Item> items = new ArrayList<>();
    for (Found file : files) {
      if (nested && file.parts().size() == 1) {
        notes.add(file.file() + " lies outside the class folders and is ignored.");
        continue;
      }
      boolean guessed = areClasses || !options.subjectPattern().isEmpty();
      String subject = guessed ? subject(file, level, options, notes) : file.name();
      Matcher batch = BATCH.matcher(file.parts().get(0));
      boolean split = file.parts().size() > 1 && batch.matches();
      String label =
          !nested ? RecordingId.UNLABELLED : split ? batch.group(1) : file.parts().get(0);
      items.add(
          file.parts().size() == 1
              ? loose(file, subject, options.read())
              : new Listing.Item(
                  new RecordingId(
                      file.name(), subject, label, split ? Text.lower(batch.group(2)) : ""),
                  file.file(),
                  options.read()));
    }
    if (options.read().orientation() != Orientation.FILES
        && files.size() > 3
        && files.stream()
            .allMatch(
                file ->
                    RecordingReader.isText(file.file())
                        && Electrodes.resolve(file.name()).isPresent())
        && files.stream().map(Found::name).distinct().count() * 2 <= files.size()) {
      notes.add(
          Remarks.warning(
              "The files are named after electrodes. If each folder is one recording, pass"
                  + " --channels-in files."));
    }
    if (!areClasses) {
      return new Listing(items, List.copyOf(notes));
    }

    return new Listing(options.reading().settle(items, notes), List.copyOf(notes));
  }

  /**
   * Of two levels of folders in a class, that with more names is the subjects'; the other,
   * conditions'.
   */
  private static int subjectLevel(List<Found> folders) {
    IntToLongFunction names =
        level ->
            folders.stream()
                .filter(found -> found.parts().size() > 2)
                .map(found -> found.parts().get(level))
                .distinct()
                .count();
    return names.applyAsLong(1) > names.applyAsLong(2) ? 1 : 2;
  }

  private static String subject(Found file, int level, CohortOptions options, Set<String> notes) {
    boolean inFolder = file.parts().size() > 2;
    if (inFolder && options.subjectPattern().isEmpty()) {
      notes.add(
          level == 1
              ? "Each folder inside a class folder is taken as one subject; --subject-pattern"
                  + " changes that."
              : "The folders between class and subject are taken as conditions, and all are used;"
                  + " --include picks one.");
    }
    return Subjects.of(file, inFolder ? file.parts().get(level) : file.name(), options, notes);
  }

  private static List<String> parts(Path root, Path file) {
    return StreamSupport.stream(root.relativize(file).spliterator(), false)
        .map(Path::toString)
        .toList();
  }
}
