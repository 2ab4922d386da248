package org.topofm.input.cohort.source;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.topofm.core.BadInputException;
import org.topofm.core.Remarks;
import org.topofm.core.Text;
import org.topofm.core.io.Unpacked;
import org.topofm.input.recording.Orientation;
import org.topofm.input.recording.format.EventFiles;
import org.topofm.input.recording.format.ForeignFormats;
import org.topofm.input.recording.format.RecordingReader;
import org.topofm.input.recording.table.EventTable;
import org.topofm.input.recording.table.Hypnogram;

/**
 * Sorts every file under a folder or in a zip into recordings, tables of subjects and the rest. No
 * file is passed over without a note.
 *
 * @param events a table that lists the events of the recordings
 * @param problems one message for each zip that cannot be opened
 */
record FolderScan(
    List<Found> recordings,
    List<Path> tables,
    Optional<Path> events,
    List<String> notes,
    List<String> problems) {
  private static final Pattern SYSTEM = Pattern.compile("(?i)[.~].*|__macosx");
  private static final int MOST_DEPTH = 30;

  /** More files than this that look like tables of subjects are recordings with an id column. */
  private static final int MOST_TABLES = 3;

  static FolderScan of(Path root, CohortOptions options, EventFiles beside) {
    Set<String> notes = new LinkedHashSet<>();
    Map<String, Set<String>> passed = new TreeMap<>();
    BiConsumer<String, String> pass =
        (why, path) -> passed.computeIfAbsent(why, key -> new LinkedHashSet<>()).add(path);
    List<String> problems = new ArrayList<>();
    List<Found> all =
        Bids.withoutSidecars(
            walk(root, root, pass, problems).stream()
                .map(file -> Found.below(root, file))
                .sorted(Comparator.comparing(Found::path))
                .toList());
    Path given = options.labels().table();
    List<Path> ofEvents =
        all.stream()
            .filter(found -> found.parts().size() == 1)
            .map(Found::file)
            .filter(
                file -> RecordingReader.isText(file) && EventTable.listsCohort(Unpacked.real(file)))
            .toList();
    Set<Path> serving = serving(all, beside);
    List<Path> tables =
        tables(all.stream().filter(found -> !serving.contains(found.file())).toList()).stream()
            .filter(file -> !ofEvents.contains(file))
            .toList();
    Set<Path> binary =
        all.stream()
            .map(Found::file)
            .filter(file -> readable(file) && !RecordingReader.isText(file))
            .map(file -> file.resolveSibling(RecordingReader.stem(file)))
            .collect(Collectors.toSet());

    List<Found> recordings = new ArrayList<>();
    List<String> used = new ArrayList<>();
    Map<Path, String> foreign = new LinkedHashMap<>();
    for (Found found : all) {
      Path file = found.file();
      Path real = Unpacked.real(file);
      Optional<BadInputException> refusal =
          readable(file) ? Optional.empty() : ForeignFormats.refusal(real);
      if (RecordingReader.isCompanion(real)
          || (given != null
              && given.toAbsolutePath().normalize().equals(file.toAbsolutePath().normalize()))) {
        continue;
      }
      if (serving.contains(file)) {
        used.add(found.path());
      } else if (refusal.isPresent()) {
        foreign.put(file, Unpacked.shown(String.valueOf(refusal.get().getMessage())));
      } else if (ofEvents.contains(file)) {
        pass.accept("that are tables of events", found.path());
      } else if (tables.contains(file)) {
        pass.accept("that are tables of subjects", found.path());
      } else if (!readable(file) || found.parts().stream().anyMatch(ClassFolders::stray)) {
        pass.accept("that are not recordings", found.path());
      } else if (RecordingReader.isText(file) && binary.contains(owner(file))) {
        pass.accept("that go with a recording of their name", found.path());
      } else if (RecordingReader.holdsNoSignal(real)) {
        pass.accept("that hold annotations alone, or no signal", found.path());
      } else {
        recordings.add(found);
      }
    }
    requireSome(
        root, recordings, Stream.concat(problems.stream(), foreign.values().stream()).toList());
    foreign.values().forEach(message -> notes.add(Remarks.warning("Passed over " + message)));
    passed.forEach(
        (why, paths) -> notes.add("Passed over files " + why + ": " + Text.some(paths) + "."));
    if (!used.isEmpty()) {
      notes.add(
          "These files hold the events or classes of the recordings beside them: "
              + Text.some(used)
              + ".");
    }
    if (given == null) {
      tables.forEach(
          table ->
              notes.add(
                  "To take the classes or covariates from "
                      + table.getFileName()
                      + ", pass it with --labels."));
    }
    List<Found> picked = options.choice().picked(root, recordings, Found::file, notes);
    return new FolderScan(
        options.read().orientation() == Orientation.FILES ? folders(root, picked, notes) : picked,
        tables,
        ofEvents.stream().findFirst().filter(file -> ofEvents.size() == 1),
        List.copyOf(notes),
        problems);
  }

  /**
   * The files that give events or classes to others. A table of subjects may be called labels too,
   * and is none.
   */
  private static Set<Path> serving(List<Found> all, EventFiles beside) {
    Map<Path, Boolean> serves = new HashMap<>();
    return all.stream()
        .map(Found::file)
        .filter(FolderScan::readable)
        .flatMap(
            file ->
                beside
                    .of(Unpacked.real(file))
                    .filter(
                        other ->
                            serves.computeIfAbsent(
                                other,
                                key -> !LabelsFile.looksLikeOne(other, all) || Hypnogram.is(other)))
                    .map(other -> file.resolveSibling(other.getFileName())))
        .collect(Collectors.toSet());
  }

  /**
   * The files below {@code folder}, which may be a zip or lie in one. An .mff folder is one file.
   */
  private static List<Path> walk(
      Path root, Path folder, BiConsumer<String, String> pass, List<String> problems) {
    if (folder.getNameCount() - root.getNameCount() > MOST_DEPTH) {
      throw new BadInputException(
          folder, "the folders go round in a circle of links", "remove the link");
    }
    Path real = Unpacked.real(folder);
    List<Path> children = children(Unpacked.isZip(real) ? Unpacked.of(real) : real);
    boolean opensZips =
        Files.isDirectory(folder)
            && children.stream().anyMatch(Unpacked::isZip)
            && !(folder.equals(root) && wholeWithoutZips(root));
    List<Path> files = new ArrayList<>();
    for (Path child : children) {
      Path file = folder.resolve(requireNonNull(child.getFileName()));
      String path = Found.below(root, file).path();
      if (SYSTEM.matcher(child.getFileName().toString()).matches()) {
        pass.accept("that are hidden", path);
      } else if (Unpacked.isZip(child) && !opensZips) {
        pass.accept("that are zips beside a whole cohort, or inside a zip", path);
      } else {
        try {
          if (copied(child)) {
            pass.accept("that lie unpacked beside them", path);
          } else if (Unpacked.isZip(child)
              || (Files.isDirectory(child) && !Text.extension(child).equals("mff"))) {
            files.addAll(walk(root, file, pass, problems));
          } else {
            files.add(file);
          }
        } catch (BadInputException e) {
          if (!Unpacked.isZip(child)) {
            throw e;
          }
          problems.add(String.valueOf(e.getMessage()));
        }
      }
    }
    return files;
  }

  /** Whether a folder has class folders or recordings of its own, so that a zip is no new class. */
  private static boolean wholeWithoutZips(Path root) {
    List<Path> plain =
        ClassFolders.files(root, RecordingReader.extensions()).stream()
            .map(root::relativize)
            .toList();
    List<Path> loose = plain.stream().filter(file -> file.getNameCount() == 1).toList();
    return loose.size() > MOST_TABLES
        || !loose.stream().allMatch(RecordingReader::isText)
        || plain.stream()
                .filter(file -> file.getNameCount() > 1)
                .map(file -> file.getName(0))
                .distinct()
                .count()
            > 1;
  }

  /** Whether what an archive holds is also there beside it. */
  private static boolean copied(Path file) {
    boolean zip = Unpacked.isZip(file);
    if (!zip && !Text.extension(file).equals("gz")) {
      return false;
    }
    return Files.exists(file.resolveSibling(Text.stem(file)))
        || (zip
            && Unpacked.topNames(file).stream()
                .allMatch(
                    name ->
                        SYSTEM.matcher(name).matches() || Files.exists(file.resolveSibling(name))));
  }

  private static List<Path> children(Path folder) {
    try (Stream<Path> listing = Files.list(folder)) {
      return listing.sorted().toList();
    } catch (IOException e) {
      throw BadInputException.unreadable(folder, e);
    }
  }

  private static boolean readable(Path file) {
    return RecordingReader.extensions().contains(RecordingReader.extension(file));
  }

  /**
   * The recording that a text file would be the notes, events or data of, without its extension.
   */
  private static Path owner(Path text) {
    return text.resolveSibling(
        RecordingReader.stem(text)
            .replaceFirst("(?i)[_.-](events|channels|electrodes|markers|notes)$", ""));
  }

  private static List<Path> tables(List<Found> all) {
    List<Path> tables =
        all.stream()
            .map(Found::file)
            .filter(file -> LabelsFile.looksLikeOne(Unpacked.real(file), all))
            .limit(MOST_TABLES + 1)
            .toList();
    return tables.size() > MOST_TABLES || tables.size() == all.size() ? List.of() : tables;
  }

  private static void requireSome(Path root, List<Found> recordings, List<String> foreign) {
    if (recordings.isEmpty() && !foreign.isEmpty()) {
      throw new BadInputException(
          foreign.subList(0, Math.min(3, foreign.size())),
          root + " holds no recording of a format that topofm reads.");
    }
    if (recordings.isEmpty()) {
      throw new BadInputException(
          root,
          "the folder holds no recordings",
          "put files of these kinds in one folder a class: "
              + String.join(", ", RecordingReader.extensions()));
    }
  }

  /** The innermost folders that hold text files, each as one recording. */
  private static List<Found> folders(Path root, List<Found> files, Set<String> notes) {
    Function<Found, Path> parent = found -> requireNonNull(found.file().getParent());
    Set<Path> folders =
        files.stream()
            .filter(found -> RecordingReader.isText(found.file()))
            .map(parent)
            .collect(Collectors.toCollection(LinkedHashSet::new));
    for (Path folder : List.copyOf(folders)) {
      Stream.iterate(folder.getParent(), Objects::nonNull, Path::getParent)
          .forEach(folders::remove);
    }
    List<String> others =
        files.stream()
            .filter(
                found ->
                    !RecordingReader.isText(found.file()) || !folders.contains(parent.apply(found)))
            .map(Found::path)
            .toList();
    if (folders.isEmpty()) {
      throw new BadInputException(
          root, "no folder holds text files", "leave out --channels-in files");
    }
    if (!others.isEmpty()) {
      notes.add(
          "Passed over files that are no channel of a recording's folder: "
              + Text.some(others)
              + ".");
    }
    return folders.stream().map(folder -> Found.below(root, folder)).toList();
  }
}
