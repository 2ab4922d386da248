package org.topofm.input.recording.format;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.topofm.core.BadInputException;
import org.topofm.core.Guess;
import org.topofm.core.Text;
import org.topofm.input.recording.Event;
import org.topofm.input.recording.Events;
import org.topofm.input.recording.table.EventTable;

/** Finds the files of events that lie beside a recording: a table of its name, or a hypnogram. */
public final class EventFiles {
  private static final double DAY = 86_400;
  private static final String FLAG = "--events with a table of recording,onset,duration,label";

  private EventFiles() {}

  static Events beside(Path recording) {
    try {
      return table(recording).plus(hypnogram(recording));
    } catch (IOException e) {
      throw BadInputException.unreadable(recording.resolveSibling(""), e);
    }
  }

  /** Whether a file's name suggests that it holds events, for where its content is not at hand. */
  public static boolean suggestsEvents(String name) {
    return name.matches(
        "(?i).*([_-]events\\.[ct]sv|[_-]eve\\.fif|(hypno|scor|annot|stag).*\\.edf)");
  }

  private static Events table(Path recording) {
    String stem = RecordingReader.stem(recording).replaceFirst("_eeg$", "");
    return Stream.of("_events.tsv", "_events.csv", "-events.tsv", "-events.csv")
        .map(ending -> recording.resolveSibling(stem + ending))
        .filter(Files::isRegularFile)
        .findFirst()
        .flatMap(EventTable::find)
        .map(EventTable::events)
        .orElse(Events.NONE);
  }

  /**
   * A hypnogram belongs to the one recording whose name starts most like its own, as {@code
   * SC4001EC-Hypnogram} does to {@code SC4001E0-PSG}.
   */
  private static Events hypnogram(Path recording) throws IOException {
    List<Path> files;
    try (Stream<Path> all = Files.list(recording.toAbsolutePath().resolveSibling(""))) {
      files =
          all.filter(
                  file ->
                      RecordingReader.extensions().contains(RecordingReader.extension(file))
                          && !RecordingReader.isText(file))
              .sorted()
              .toList();
    }
    Path own = recording.toAbsolutePath();
    int best =
        files.stream()
            .filter(file -> !file.equals(own))
            .mapToInt(file -> sharedStart(own, file))
            .max()
            .orElse(0);
    List<Path> nearest =
        files.stream()
            .filter(
                file ->
                    !file.equals(own)
                        && (best > 0 ? sharedStart(own, file) == best : files.size() == 2))
            .toList();
    List<Path> scored = nearest.stream().filter(EdfFormat::annotationsOnly).toList();
    if (scored.isEmpty() || scored.size() < nearest.size()) {
      return Events.NONE;
    }
    Path found = scored.get(0);
    // Another recording may be nearer to it.
    if (files.stream()
        .anyMatch(file -> sharedStart(found, file) > best && !EdfFormat.annotationsOnly(file))) {
      return Events.NONE;
    }
    OptionalDouble from = EdfFormat.startOf(recording);
    OptionalDouble to = EdfFormat.startOf(found);
    double late =
        from.isPresent() && to.isPresent()
            ? Math.IEEEremainder(to.getAsDouble() - from.getAsDouble(), DAY)
            : Double.NaN;
    double shift = Double.isNaN(late) ? 0 : late;
    Guess guess =
        late == 0 && scored.size() == 1
            ? Guess.confirmed(
                "Events are taken from the file of annotations beside each recording",
                "their names and their start times agree",
                FLAG)
            : Guess.unconfirmed(
                Text.format(
                    "The events of %s are taken from %s, which is taken to start %s s after it",
                    recording.getFileName(), found.getFileName(), Text.number(shift)),
                scored.size() > 1
                    ? "it is the first of several whose names agree"
                    : "their names agree, but their start times do not",
                FLAG);
    return new Events(
        EdfFormat.annotationsOf(found).stream()
            .map(each -> new Event(each.name(), each.onset() + shift, each.duration()))
            .toList(),
        List.of(guess.remark()));
  }

  /**
   * How many letters two names share at their start. None count if they part within the first
   * number.
   */
  public static int sharedStart(Path a, Path b) {
    String first = Text.lower(RecordingReader.stem(a));
    String second = Text.lower(RecordingReader.stem(b));
    UnaryOperator<String> number = name -> name.replaceFirst("^\\D*(\\d*).*", "$1");
    return number.apply(first).equals(number.apply(second))
        ? StringUtils.getCommonPrefix(first, second).length()
        : 0;
  }
}
