package org.topofm.input.recording.format;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.topofm.core.BadInputException;
import org.topofm.core.Guess;
import org.topofm.core.Remarks;
import org.topofm.core.Text;
import org.topofm.input.recording.Event;
import org.topofm.input.recording.Events;
import org.topofm.input.recording.RawRecording;
import org.topofm.input.recording.table.EventTable;
import org.topofm.input.recording.table.Hypnogram;

/**
 * Finds the files that give events to the recordings beside them. It lists a folder once, so one of
 * these serves a whole cohort.
 */
public final class EventFiles {
  private static final double DAY = 86_400;
  private static final String FLAG = "--events with a table of recording,onset,duration,label";

  private final Map<Path, FolderFiles> folders = new ConcurrentHashMap<>();

  /** Whether a file's name suggests that it holds events, for where its content is not at hand. */
  public static boolean suggestsEvents(String name) {
    return name.matches(
        "(?i).*([_-]events\\.[ct]sv|[_-]eve\\.fif|(hyp|scor|annot|stag).*\\.(edf|txt|[ct]sv)|\\.hyp)|evt\\.bdf");
  }

  /** Whether a file may give events to a recording, by their names alone. */
  public static boolean mayGoWith(String recording, String other) {
    return !other.equals(recording)
        && (suggestsEvents(other) || RecordingReader.isText(Path.of(other)))
        && (FolderFiles.sharedStart(Path.of(recording), Path.of(other)) > 0
            || other.equalsIgnoreCase("evt.bdf"))
        && (suggestsEvents(other) || !RecordingReader.isText(Path.of(recording)));
  }

  /** The files that give a recording its events or its trials' classes. */
  public Stream<Path> of(Path recording) {
    FolderFiles near = around(recording);
    return Stream.of(
            table(recording).stream(),
            fif(recording).stream(),
            near.annotations(recording).stream(),
            near.hypnograms(recording).stream(),
            TrialColumns.filesBeside(recording, near::has))
        .flatMap(files -> files)
        .map(file -> recording.resolveSibling(file.getFileName()));
  }

  /**
   * The rows of the table of a recording's name. One that cannot be read is passed over, with a
   * warning.
   */
  static Events ofTable(Path recording) {
    try {
      return table(recording).flatMap(EventTable::find).map(EventTable::events).orElse(Events.NONE);
    } catch (BadInputException e) {
      return new Events(List.of(), List.of(Remarks.warning("Passed over " + e.getMessage())));
    }
  }

  /** The events of the other files. */
  Events read(Path recording, RawRecording raw) {
    try {
      Optional<Path> listed = fif(recording);
      FolderFiles near = around(recording);
      return (listed.isPresent() ? FifEvents.ofFile(listed.get(), raw) : Events.NONE)
          .plus(annotations(recording, near.annotations(recording)))
          .plus(stages(raw, near.hypnograms(recording)));
    } catch (IOException e) {
      throw BadInputException.unreadable(recording.resolveSibling(""), e);
    }
  }

  private FolderFiles around(Path recording) {
    return folders.computeIfAbsent(recording.toAbsolutePath().resolveSibling(""), FolderFiles::new);
  }

  private static Optional<Path> table(Path recording) {
    return named(recording, "_eeg$", "_events.tsv", "_events.csv", "-events.tsv", "-events.csv");
  }

  private static Optional<Path> fif(Path recording) {
    return named(recording, "[_-]?(raw|eeg)$", "-eve.fif", "_eve.fif")
        .filter(file -> RecordingReader.extension(recording).equals("fif"));
  }

  /**
   * The first file with one of these endings after the recording's name, with or without its own
   * {@code suffix}.
   */
  private static Optional<Path> named(Path recording, String suffix, String... endings) {
    String stem = RecordingReader.stem(recording);
    return Stream.of(stem, stem.replaceFirst(suffix, ""))
        .distinct()
        .flatMap(
            name ->
                Stream.of(endings)
                    .flatMap(ending -> spellings(recording.resolveSibling(name + ending))))
        .filter(Files::isRegularFile)
        .findFirst();
  }

  /** A file with its extension in lower and in upper case. */
  static Stream<Path> spellings(Path file) {
    return Stream.of(
        file,
        file.resolveSibling(Text.stem(file) + "." + Text.extension(file).toUpperCase(Locale.ROOT)));
  }

  private static Events stages(RawRecording raw, List<Path> files) {
    if (files.isEmpty()) {
      return Events.NONE;
    }
    Path first = files.get(0);
    Events events =
        EventTable.find(first)
            .filter(EventTable::hasDurations)
            .map(EventTable::events)
            .orElseGet(
                () ->
                    Hypnogram.read(first)
                        .events(
                            raw.clock().timed(new Event("", 0, raw.length / raw.rate)).duration()));
    Guess guess =
        Guess.unconfirmed(
            "Of several hypnograms, " + first.getFileName() + " is used",
            "it is the first by name",
            FLAG);
    return files.size() == 1 ? events : events.plus(new Events(List.of(), List.of(guess.remark())));
  }

  private static Events annotations(Path recording, List<Path> files) throws IOException {
    if (files.isEmpty()) {
      return Events.NONE;
    }
    Path found = files.get(0);
    OptionalDouble from = EdfFormat.startOf(recording);
    OptionalDouble to = EdfFormat.startOf(found);
    double late =
        from.isPresent() && to.isPresent()
            ? Math.IEEEremainder(to.getAsDouble() - from.getAsDouble(), DAY)
            : Double.NaN;
    double shift = Double.isNaN(late) ? 0 : late;
    Guess guess =
        late == 0 && files.size() == 1
            ? Guess.confirmed(
                "Events are taken from the file of annotations beside each recording",
                "their names and their start times agree",
                FLAG)
            : Guess.unconfirmed(
                Text.format(
                    "The events of %s are taken from %s, which is taken to start %s s after it",
                    recording.getFileName(), found.getFileName(), Text.number(shift)),
                files.size() > 1
                    ? "it is the first of several whose names agree"
                    : "their names agree, but their start times do not",
                FLAG);
    return new Events(EdfFormat.annotationsOf(found), List.of(guess.remark()))
        .map(each -> each.at(each.onset() + shift, each.duration()));
  }
}
