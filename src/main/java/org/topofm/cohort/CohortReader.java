package org.topofm.cohort;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.topofm.core.BadInputException;
import org.topofm.core.Text;
import org.topofm.core.Workers;
import org.topofm.recording.Recording;
import org.topofm.recording.format.RecordingReader;
import org.topofm.recording.format.TextFormat;

/** Turns a recording, a folder or a manifest into a cohort. */
public final class CohortReader {
  private CohortReader() {}

  /** Opens every recording under {@code data}. Those that fail become the cohort's problems. */
  public static Cohort read(Path data, CohortOptions options, Workers workers) {
    Listing listing = list(data, options);
    Optional<Cohort> table =
        listing.items().get(0).file().equals(data) && RecordingReader.isTable(data)
            ? LongTable.find(data, options)
            : Optional.empty();
    if (table.isPresent()) {
      return table.get();
    }
    List<Cohort> parts =
        workers.map(
            listing.items().size(), i -> open(listing.items().get(i), listing.items().size() == 1));
    return new Cohort(
        data.toString(),
        parts.stream().flatMap(part -> part.entries().stream()).toList(),
        parts.stream().flatMap(part -> part.problems().stream()).toList(),
        Stream.concat(
                listing.notes().stream(), parts.stream().flatMap(part -> part.notes().stream()))
            .distinct()
            .toList());
  }

  /** Finds the files under {@code data} without opening them. */
  public static Listing list(Path data, CohortOptions options) {
    if (!Files.isDirectory(data)) {
      BadInputException.requireFile(data);
      return (RecordingReader.isTable(data)
              ? Manifest.find(data, options)
              : Optional.<Listing>empty())
          .map(Listing::withUniqueNames)
          .orElseGet(
              () ->
                  new Listing(
                      List.of(ClassFolders.loose(data, Text.stem(data), options.read())),
                      List.of()));
    }
    List<Path> files = ClassFolders.files(data, RecordingReader.extensions());
    if (files.isEmpty()) {
      throw new BadInputException(
          data,
          "the folder holds no recordings",
          "put files of these kinds in one folder a class: "
              + String.join(", ", RecordingReader.extensions()));
    }
    List<Path> bids = Bids.isRoot(data) ? Bids.recordings(data, files) : List.of();
    return (bids.isEmpty()
            ? ClassFolders.list(data, withoutCompanions(files), options)
            : Bids.list(data, bids, options))
        .withUniqueNames();
  }

  /**
   * Drops a text file that lies beside a binary recording of the same name: it is that one's notes,
   * events or data.
   */
  private static List<Path> withoutCompanions(List<Path> files) {
    Predicate<Path> text = file -> new TextFormat().extensions().contains(Text.extension(file));
    Set<Path> binary =
        files.stream()
            .filter(text.negate())
            .map(file -> file.resolveSibling(Text.stem(file)))
            .collect(Collectors.toSet());
    return files.stream()
        .filter(
            file ->
                !text.test(file)
                    || !binary.contains(
                        file.resolveSibling(
                            Text.stem(file)
                                .replaceFirst(
                                    "(?i)[_.-](events|channels|electrodes|markers|notes)$", ""))))
        .toList();
  }

  /**
   * A cohort of one file. Unless it is to {@code keep} the recording, it reads the file again on
   * each use, so a cohort need not fit in memory.
   */
  public static Cohort open(Listing.Item item, boolean keep) {
    String source = item.file().toString();
    try {
      Recording recording = RecordingReader.read(item.file(), item.options());
      Supplier<Recording> opener =
          keep ? () -> recording : () -> RecordingReader.read(item.file(), item.options());
      CohortEntry entry =
          new CohortEntry(item.id(), source, recording.header(), opener, null)
              .with(item.id(), item.traits().plus(recording.setup()));
      return new Cohort(source, List.of(entry), List.of(), recording.notes());
    } catch (BadInputException e) {
      return new Cohort(source, List.of(), List.of(String.valueOf(e.getMessage())), List.of());
    }
  }
}
