package org.topofm.input.recording.table;

import static java.util.Objects.requireNonNull;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.topofm.core.BadInputException;
import org.topofm.core.Remarks;
import org.topofm.core.Text;
import org.topofm.core.io.Binary;
import org.topofm.core.io.TextFiles;
import org.topofm.input.recording.Event;
import org.topofm.input.recording.Events;

/** A table with an event a row: BIDS' {@code events.tsv}, or a cohort's list of its trials. */
public record EventTable(HeadedTable table, int name) {
  private static final List<String> ONSET = List.of("onset");
  private static final List<String> DURATION = List.of("duration");
  private static final List<String> RECORDING = List.of("recording", "file", "filename", "path");
  private static final List<String> NAME =
      List.of("trialtype", "eventtype", "label", "event", "class", "stage", "description");
  private static final List<String> VALUE = List.of("value");

  public static Optional<EventTable> find(Path file) {
    return HeadedTable.findSpaced(file, ONSET).map(table -> of(table, NAME));
  }

  /** The events are named by the first of these columns that holds anything. */
  private static EventTable of(HeadedTable table, List<String> names) {
    return new EventTable(
        table,
        names.stream()
            .mapToInt(key -> table.column(List.of(key)))
            .filter(column -> table.rows().stream().anyMatch(row -> !cell(row, column).isEmpty()))
            .findFirst()
            .orElse(-1));
  }

  /** Whether it says how long its events last. */
  public boolean hasDurations() {
    return table.column(DURATION) >= 0;
  }

  /** Whether a file's first lines show it to list the events of several recordings. */
  public static boolean listsCohort(Path file) {
    Predicate<String> names =
        line -> {
          List<String> keys = Text.split(line, "[,;|\\s]").stream().map(TextRows::key).toList();
          return keys.containsAll(ONSET) && !Collections.disjoint(keys, RECORDING);
        };
    byte[] head = Files.isRegularFile(file) ? Binary.head(file, 1024) : new byte[0];
    return new String(head, TextFiles.charset(head)).lines().anyMatch(names);
  }

  /**
   * The events of a table about one recording. A time of n/a is passed over, as BIDS allows it, and
   * one that is no number with a warning. As in MNE-BIDS, a type that comes with several values is
   * named {@code type/value}; one that has a single value answers to that name too.
   */
  public Events events() {
    List<String> unreadable = new ArrayList<>();
    Map<String, Set<String>> values = new HashMap<>();
    table
        .rows()
        .forEach(
            row ->
                values
                    .computeIfAbsent(cell(row, name), type -> new HashSet<>())
                    .add(cell(row, VALUE)));
    List<Event> events = new ArrayList<>();
    for (TextRows.Line row : table.rows()) {
      String type = cell(row, name);
      String value = cell(row, VALUE);
      boolean alone =
          !type.isEmpty() && (value.isEmpty() || requireNonNull(values.get(type)).size() == 1);
      String full = type.isEmpty() || value.isEmpty() ? type + value : type + "/" + value;
      OptionalDouble onset = number(row, ONSET);
      boolean timeless = onset.isEmpty() && !row.cell(table.column(ONSET)).equalsIgnoreCase("n/a");
      boolean endless =
          !NumberStyle.missing(cell(row, DURATION)) && number(row, DURATION).isEmpty();
      if (!full.isEmpty() && (timeless || endless)) {
        unreadable.add(
            "line " + row.number() + " (" + quoted(row, timeless ? ONSET : DURATION) + ")");
      }
      if (onset.isPresent() && !full.isEmpty()) {
        events.add(
            new Event(
                    alone ? type : full,
                    onset.getAsDouble(),
                    Math.max(0, number(row, DURATION).orElse(0)))
                .alias(alone && !value.isEmpty() ? full : ""));
      }
    }
    String warning =
        table.file()
            + ": the onset or the duration is no number on "
            + Text.some(unreadable)
            + ". An event without an onset is left out; write plain seconds.";
    return new Events(events, unreadable.isEmpty() ? List.of() : List.of(Remarks.warning(warning)));
  }

  /** The events of each recording that a cohort's table names. Every row must be whole. */
  public static Map<String, List<Event>> ofCohort(Path file) {
    BadInputException.requireFile(file);
    EventTable found =
        HeadedTable.find(file, ONSET)
            .filter(table -> table.column(RECORDING) >= 0 && table.column(NAME) >= 0)
            .map(table -> of(table, Stream.concat(Stream.of("label"), NAME.stream()).toList()))
            .orElseThrow(
                () ->
                    new BadInputException(
                        file,
                        "it is no table of events",
                        "give it the columns recording, onset, duration and label, with times in"
                            + " seconds"));
    Map<String, List<Event>> events = new LinkedHashMap<>();
    found
        .table
        .rows()
        .forEach(
            row ->
                events
                    .computeIfAbsent(found.cell(row, RECORDING), name -> new ArrayList<>())
                    .add(found.whole(row)));
    return events;
  }

  private Event whole(TextRows.Line row) {
    double length = cell(row, DURATION).isEmpty() ? 0 : number(row, DURATION).orElse(-1);
    OptionalDouble onset = number(row, ONSET);
    if (onset.isEmpty() || length < 0) {
      throw new BadInputException(
          table.where(row),
          quoted(row, onset.isEmpty() ? ONSET : DURATION) + " is no number of seconds",
          "write plain seconds, such as 12.5");
    }
    if (cell(row, name).isEmpty() || cell(row, RECORDING).isEmpty()) {
      throw new BadInputException(
          table.where(row),
          "the " + (cell(row, name).isEmpty() ? "label" : "recording") + " cell is empty",
          "fill it in, or remove the row");
    }
    return new Event(cell(row, name), onset.getAsDouble(), length);
  }

  private String quoted(TextRows.Line row, List<String> keys) {
    return "'"
        + Text.brief(row.cell(table.column(keys)))
        + "' under "
        + table.names().get(table.column(keys));
  }

  private String cell(TextRows.Line row, List<String> keys) {
    return cell(row, table.column(keys));
  }

  private static String cell(TextRows.Line row, int column) {
    String cell = row.cell(column);
    return cell.equalsIgnoreCase("n/a") ? "" : cell;
  }

  private OptionalDouble number(TextRows.Line row, List<String> keys) {
    return NumberStyle.EITHER.parse(cell(row, keys)).stream().filter(Double::isFinite).findFirst();
  }
}
