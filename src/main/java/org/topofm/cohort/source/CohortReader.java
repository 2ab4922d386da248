package org.topofm.cohort.source;

import static java.util.Objects.requireNonNull;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.topofm.cohort.Amplitudes;
import org.topofm.cohort.Classes;
import org.topofm.cohort.Cohort;
import org.topofm.cohort.CohortEntry;
import org.topofm.cohort.RecordingId;
import org.topofm.core.BadInputException;
import org.topofm.core.Guess;
import org.topofm.core.Text;
import org.topofm.core.Workers;
import org.topofm.core.io.Unpacked;
import org.topofm.recording.EventChoice;
import org.topofm.recording.Events;
import org.topofm.recording.Header;
import org.topofm.recording.Recording;
import org.topofm.recording.format.ForeignFormats;
import org.topofm.recording.format.RecordingReader;
import org.topofm.recording.table.Spreadsheet;

/** Turns a recording, a folder or a manifest into a cohort. */
public final class CohortReader {
  private CohortReader() {}

  /** Opens every recording under {@code data}. Those that fail become the cohort's problems. */
  public static Cohort read(Path data, CohortOptions options, Workers workers) {
    Path plain = Text.extension(data).equals("gz") ? Unpacked.of(data) : data;
    Optional<Cohort> table =
        !isFolder(data) && RecordingReader.isTable(plain) && Manifest.find(plain, options).isEmpty()
            ? LongTable.find(plain, options)
            : Optional.empty();
    if (table.isPresent()) {
      if (options.read().events().given()) {
        throw new BadInputException(
            data,
            "events are not read from a table that holds a whole cohort",
            "write a file for each recording, or drop --events");
      }
      return relabelled(data, table.get(), options);
    }

    Listing listing = list(data, options);
    Map<String, Double> amplitudes = new ConcurrentHashMap<>();
    List<Cohort> parts =
        workers.map(
            listing.items().size(),
            i -> {
              Listing.Item item = listing.items().get(i);
              return open(
                  item,
                  listing.items().size() == 1,
                  recording -> amplitudes.put(item.id().name(), Amplitudes.of(recording)));
            });
    Cohort all =
        new Cohort(
            data.toString(),
            parts.stream().flatMap(part -> part.entries().stream()).toList(),
            Stream.concat(
                    listing.problems().stream(),
                    parts.stream().flatMap(part -> part.problems().stream()))
                .toList(),
            Stream.of(
                    listing.notes().stream(),
                    parts.stream().flatMap(part -> part.notes().stream()),
                    Amplitudes.warning(amplitudes).stream())
                .flatMap(notes -> notes)
                .distinct()
                .toList());
    return TrialListing.settled(all, options.read().events());
  }

  /** Finds the recordings under {@code data} without opening them. */
  public static Listing list(Path data, CohortOptions options) {
    LabelsFile table = labelsFile(options);
    boolean folder = isFolder(data);
    boolean byPattern = !options.labels().pattern().isEmpty();
    EventChoice events = options.read().events();
    Optional<Path> ofEvents =
        Optional.of(events.table()).filter(name -> !name.isEmpty()).map(Path::of);
    boolean relabelled = events.given() || byPattern || (table != null && table.hasClasses());
    Path root = folder ? data : data.toAbsolutePath().resolveSibling("");

    Optional<Listing> described;
    Listing listing;
    List<String> problems = List.of();
    if (folder) {
      FolderScan scan = FolderScan.of(data, options);
      problems = scan.problems();
      described = Bids.find(data, scan, options, relabelled);
      ofEvents = ofEvents.or(scan::events);
      listing =
          described.orElseGet(
              () ->
                  events.given()
                      ? TrialListing.ofFolder(scan, options)
                      : ClassFolders.list(scan, options, !relabelled));
    } else {
      described = manifest(data, options).map(all -> picked(root, all, options));
      listing = described.orElseGet(() -> ClassFolders.single(Found.below(root, data), options));
    }
    boolean guess = described.isEmpty() && options.subjectPattern().isEmpty();
    if (byPattern) {
      listing = LabelPattern.apply(root, listing, options, guess);
    }
    listing = (table == null ? listing : table.join(root, listing, guess)).withUniqueNames();
    if (events.given()) {
      listing = TrialListing.withEvents(root, listing, ofEvents);
    }
    return new Listing(listing.items(), withDoubtOfClasses(listing), problems);
  }

  private static List<String> withDoubtOfClasses(Listing listing) {
    List<RecordingId> ids = listing.items().stream().map(Listing.Item::id).toList();
    return Stream.concat(
            listing.notes().stream(), Classes.ofNumbers(ids).map(Guess::remark).stream())
        .toList();
  }

  /** Whether a path is a folder or a zip of recordings, and not one recording or table. */
  static boolean isFolder(Path data) {
    return Unpacked.isZip(data)
        || (Files.isDirectory(data) && ForeignFormats.refusal(data).isEmpty());
  }

  private static Optional<Listing> manifest(Path data, CohortOptions options) {
    if (Spreadsheet.is(data)) {
      return Optional.of(
          Manifest.find(data, options)
              .orElseThrow(
                  () ->
                      new BadInputException(
                          data,
                          "it has no sheet with a path column",
                          "list the recordings under the names path, subject and label, or give"
                              + " their folder and pass this with --labels")));
    }
    Path real = Unpacked.real(data);
    if (!Files.isDirectory(real)) {
      BadInputException.requireFile(real);
    }
    return RecordingReader.isTable(data) ? Manifest.find(data, options) : Optional.empty();
  }

  private static Listing picked(Path root, Listing all, CohortOptions options) {
    Set<String> notes = new LinkedHashSet<>(all.notes());
    return new Listing(
        options.choice().picked(root, all.items(), Listing.Item::file, notes), List.copyOf(notes));
  }

  private static @Nullable LabelsFile labelsFile(CohortOptions options) {
    Path file = options.labels().table();
    return file == null ? null : LabelsFile.read(Unpacked.real(file), options.labels());
  }

  /**
   * A long table's recordings with the classes of a pattern on their names, or of a table of
   * subjects.
   */
  private static Cohort relabelled(Path data, Cohort cohort, CohortOptions options) {
    Map<String, CohortEntry> byName =
        cohort.entries().stream()
            .collect(Collectors.toMap(entry -> entry.id().name(), entry -> entry));
    Listing listing =
        new Listing(
            cohort.entries().stream()
                .map(
                    entry ->
                        new Listing.Item(
                            entry.id(),
                            data.resolve(Text.fileName(entry.id().name()) + ".csv"),
                            options.read()))
                .toList(),
            cohort.notes());
    listing = picked(data, listing, options);
    if (!options.labels().pattern().isEmpty()) {
      listing = LabelPattern.apply(data, listing, options, false);
    }
    LabelsFile table = labelsFile(options);
    listing = table == null ? listing : table.join(data, listing, false);
    return new Cohort(
        data.toString(),
        listing.items().stream()
            .map(
                item -> requireNonNull(byName.get(item.id().name())).with(item.id(), item.traits()))
            .toList(),
        List.of(),
        withDoubtOfClasses(listing));
  }

  /**
   * A cohort of one file. Unless it is to {@code keep} the recording, it reads the file again on
   * each use, so a cohort need not fit in memory.
   */
  public static Cohort open(Listing.Item item, boolean keep) {
    return open(item, keep, recording -> {});
  }

  private static Cohort open(Listing.Item item, boolean keep, Consumer<Recording> onOpen) {
    String source = item.file().toString();
    try {
      Supplier<Recording> reader =
          () -> RecordingReader.read(Unpacked.real(item.file()), item.options());
      Recording recording = reader.get();
      onOpen.accept(recording);
      Supplier<Recording> opener = keep ? () -> recording : reader;
      EventChoice choice = item.options().events();
      Events events = choice.given() ? recording.events().get() : Events.NONE;
      Header header =
          recording.header().with(choice.among(source, events.all(), recording.header().rate()));
      CohortEntry entry =
          new CohortEntry(item.id(), source, header, opener, null)
              .with(item.id(), item.traits().plus(recording.setup()));
      return new Cohort(
          source,
          List.of(entry),
          List.of(),
          Stream.concat(recording.notes().stream(), events.notes().stream())
              .map(Unpacked::shown)
              .toList());
    } catch (BadInputException e) {
      return new Cohort(
          source, List.of(), List.of(Unpacked.shown(String.valueOf(e.getMessage()))), List.of());
    }
  }
}
