package org.topofm.input.cohort.source;

import static java.util.Objects.requireNonNull;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.topofm.core.BadInputException;
import org.topofm.core.Guess;
import org.topofm.core.Text;
import org.topofm.core.Workers;
import org.topofm.core.io.Unpacked;
import org.topofm.input.cohort.Amplitudes;
import org.topofm.input.cohort.Classes;
import org.topofm.input.cohort.Cohort;
import org.topofm.input.cohort.CohortEntry;
import org.topofm.input.cohort.RecordingId;
import org.topofm.input.recording.EventChoice;
import org.topofm.input.recording.Events;
import org.topofm.input.recording.Header;
import org.topofm.input.recording.ReadOptions;
import org.topofm.input.recording.Recording;
import org.topofm.input.recording.format.EventFiles;
import org.topofm.input.recording.format.ForeignFormats;
import org.topofm.input.recording.format.RecordingReader;
import org.topofm.input.recording.format.TrialColumns;
import org.topofm.input.recording.table.Spreadsheet;

/** Turns a recording, a folder or a manifest into a cohort. */
public final class CohortReader {
  /**
   * What text and MAT recordings may take of the heap, so that they are parsed once and not at each
   * use.
   */
  private static final long MOST_KEPT_BYTES =
      Math.min(256L << 20, Runtime.getRuntime().maxMemory() / 10);

  private final Path data;
  private final CohortOptions given;
  private final EventFiles beside = new EventFiles();
  private @Nullable FolderScan scanned;
  private TrialArrays arrays = TrialArrays.NONE;

  /** A reader that scans its folder once, however often it lists it. */
  public CohortReader(Path data, CohortOptions options) {
    this.data = data;
    given = options;
  }

  public static Cohort read(Path data, CohortOptions options, Workers workers) {
    return new CohortReader(data, options).read(workers);
  }

  /** Opens every recording under {@code data}. Those that fail become the cohort's problems. */
  public Cohort read(Workers workers) {
    Optional<Listing> manifest = manifest(data, given);
    Path plain = Text.extension(data).equals("gz") ? Unpacked.of(data) : data;
    Optional<Cohort> table =
        manifest.isEmpty() && !isFolder(data) && RecordingReader.isTable(plain)
            ? LongTable.find(plain, given)
            : Optional.empty();
    if (table.isPresent()) {
      if (given.read().events().any()) {
        throw new BadInputException(
            data,
            "events are not read from a table that holds a whole cohort",
            "write a file for each recording, or drop --events");
      }
      return relabelled(data, table.get(), given);
    }

    arrays =
        TrialArrays.among(manifest.map(Listing::items).orElseGet(this::files), beside, workers);
    Listing listing = list(given, manifest);
    AtomicLong room = new AtomicLong(MOST_KEPT_BYTES);
    Map<String, Double> amplitudes = new ConcurrentHashMap<>();
    List<Cohort> parts =
        workers.map(
            listing.items().size(),
            i -> {
              Listing.Item item = listing.items().get(i);
              return open(
                  item,
                  () ->
                      arrays
                          .opened(item)
                          .orElseGet(
                              () ->
                                  RecordingReader.read(
                                      Unpacked.real(item.file()), item.options(), beside)),
                  recording -> {
                    amplitudes.put(item.id().name(), Amplitudes.of(recording));
                    return listing.items().size() == 1
                        || (RecordingReader.isParsedWhole(item.file())
                            && room.addAndGet(-keptBytes(item.file(), recording.header())) >= 0);
                  });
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
    return TrialListing.settled(all, listing);
  }

  /** The files that may be recordings, before it is known whose they are. */
  private List<Listing.Item> files() {
    return (isFolder(data) ? scan().recordings().stream().map(Found::file) : Stream.of(data))
        .map(file -> new Listing.Item(new RecordingId("", "", "", ""), file, given.read()))
        .toList();
  }

  /**
   * The file's size counts too, since a recording may hold on to columns or variables that are no
   * signal.
   */
  private static long keptBytes(Path file, Header header) {
    return Math.max(
        Unpacked.real(file).toFile().length(),
        (long) Double.BYTES * header.samples() * header.channels().size());
  }

  /**
   * The cohort of one NPY that is known to hold trials x channels x samples, as epochs without
   * classes.
   */
  public static Cohort ofTrials(Path file, ReadOptions options) {
    String name = Text.stem(file);
    return open(
            new Listing.Item(
                new RecordingId(name, name, RecordingId.UNLABELLED, ""), file, options),
            () -> RecordingReader.ofTrials(file, options),
            recording -> true)
        .checked(false);
  }

  /** Finds the recordings under {@code data} without opening them. */
  public static Listing list(Path data, CohortOptions options) {
    return new CohortReader(data, options).list(options, manifest(data, options));
  }

  /**
   * Lists paths below a folder as if they were all its recordings. They need not exist, and one
   * name is one subject in any class.
   */
  public static Listing listStandIns(Path folder, List<Path> files, CohortOptions options) {
    CohortReader reader =
        new CohortReader(
            folder.toString().isEmpty() ? Path.of(".") : folder, options.sameUnlessSaid());
    Set<String> notes = new LinkedHashSet<>();
    List<Found> picked =
        options
            .choice()
            .picked(
                folder,
                files.stream().map(file -> Found.below(folder, file)).toList(),
                Found::file,
                notes);
    reader.scanned =
        new FolderScan(picked, List.of(), Optional.empty(), List.copyOf(notes), List.of());
    return reader.listFolder(reader.given);
  }

  /** The same for a folder, under options that differ from the reader's in their patterns alone. */
  Listing listFolder(CohortOptions options) {
    return list(options, Optional.empty());
  }

  Path data() {
    return data;
  }

  CohortOptions options() {
    return given;
  }

  FolderScan scan() {
    if (scanned == null) {
      scanned = FolderScan.of(data, given, beside);
    }
    return scanned;
  }

  private Listing list(CohortOptions options, Optional<Listing> manifest) {
    boolean folder = isFolder(data);
    Path root = folder ? data : data.toAbsolutePath().resolveSibling("");
    TrialListing events =
        new TrialListing(
            arrays.choice(options.read().events()),
            options.labels(),
            () -> folder ? scan().events() : Optional.empty());
    boolean byEvents = events.giveClasses(() -> whose(root, options, manifest, false));
    Listing found = whose(root, options, manifest, byEvents);
    Listing listing = byEvents ? events.byEvents(root, found) : events.byRecordings(root, found);
    return new Listing(
        listing.items(), withDoubtOfClasses(listing), folder ? scan().problems() : List.of());
  }

  /** Each file with its subject and, unless the classes are given {@code byEvents}, its class. */
  private Listing whose(
      Path root, CohortOptions options, Optional<Listing> manifest, boolean byEvents) {
    LabelsFile table = labelsFile(options);
    boolean byPattern = !options.labels().pattern().isEmpty();
    boolean relabelled = byEvents || byPattern || (table != null && table.hasClasses());
    Optional<Listing> described;
    Listing listing;
    if (isFolder(data)) {
      described = Bids.find(data, scan(), options, relabelled);
      listing =
          described.orElseGet(
              () ->
                  byEvents
                      ? SubjectFolders.list(scan(), options)
                      : ClassFolders.list(scan(), options, !relabelled));
    } else {
      described = manifest.map(all -> picked(root, all, options));
      listing = described.orElseGet(() -> ClassFolders.single(Found.below(root, data), options));
    }
    listing = arrays.divided(listing, options.read().events());
    boolean guess =
        described.isEmpty() && !arrays.nameSubjects() && options.subjectPattern().isEmpty();
    if (byPattern) {
      listing = LabelPattern.apply(root, listing, options, guess);
    }
    if (table != null) {
      listing = table.join(root, listing, guess);
    } else if (guess
        || (options.subjectPattern().isEmpty() && listing.notes().contains(Manifest.NO_SUBJECTS))) {
      listing = Subjects.checked(root, listing, byEvents);
    }
    return listing.withUniqueNames();
  }

  private static List<String> withDoubtOfClasses(Listing listing) {

    return Stream.concat(
            listing.notes().stream(), Classes.ofNumbers(listing.ids()).map(Guess::remark).stream())
        .toList();
  }

  /** Whether a path is a folder or a zip of recordings, and not one recording or table. */
  static boolean isFolder(Path data) {
    return Unpacked.isZip(data)
        || (Files.isDirectory(data) && ForeignFormats.refusal(data).isEmpty());
  }

  private static Optional<Listing> manifest(Path data, CohortOptions options) {
    if (isFolder(data)) {
      return Optional.empty();
    }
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
    listing = listing.withoutClassColumns(options.labels()).withClasses(options.labels());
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
  public static Cohort open(Listing.Item item, Predicate<Recording> keep) {
    return open(item, () -> RecordingReader.read(Unpacked.real(item.file()), item.options()), keep);
  }

  private static Cohort open(
      Listing.Item item, Supplier<Recording> file, Predicate<Recording> keep) {
    String source = item.file().toString();
    try {
      Supplier<Recording> reader =
          () -> item.epochs().isEmpty() ? file.get() : file.get().epochs(item.epochs());
      Recording recording = reader.get();

      Supplier<Recording> opener = keep.test(recording) ? () -> recording : reader;
      EventChoice choice = item.options().events();
      Events events = choice.given() ? recording.events().get() : Events.NONE;
      List<String> notes = new ArrayList<>(recording.notes());
      notes.addAll(events.notes());
      Header header =
          recording
              .header()
              .with(
                  choice.among(
                      source, events.all(), recording.header(), recording.clock(), notes::add));
      CohortEntry entry =
          new CohortEntry(item.id(), source, header, opener, null)
              .with(
                  item.id(),
                  item.traits().plus(recording.setup()).without(List.of(TrialColumns.SUBJECT)));
      return new Cohort(
          source, List.of(entry), List.of(), notes.stream().map(Unpacked::shown).toList());
    } catch (BadInputException e) {
      return new Cohort(
          source, List.of(), List.of(Unpacked.shown(String.valueOf(e.getMessage()))), List.of());
    }
  }
}
