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
import org.topofm.core.BadInputException;
import org.topofm.core.Remarks;
import org.topofm.core.Text;
import org.topofm.core.io.Binary;
import org.topofm.core.io.TextFiles;
import org.topofm.input.recording.Event;
import org.topofm.input.recording.Events;

/** A table with an event a row: BIDS' {@code events.tsv}, or a cohort's list of its trials. */
public record EventTable(HeadedTable table) {
  private static final List<String> ONSET = List.of("onset");
  private static final List<String> DURATION = List.of("duration");
  private static final List<String> RECORDING = List.of("recording", "file", "filename", "path");
  private static final List<String> NAME =
      List.of("label", "trialtype", "event", "class", "stage", "description");
  private static final List<String> VALUE = List.of("value");

  public static Optional<EventTable> find(Path file) {
    return HeadedTable.findSpaced(file, ONSET).map(EventTable::new);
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
   * named {@code type/value}.
   */
  public Events events() {
    List<String> unreadable = new ArrayList<>();
    Map<String, Set<String>> values = new HashMap<>();
    table
        .rows()
        .forEach(
            row ->
                values
                    .computeIfAbsent(cell(row, NAME), type -> new HashSet<>())
                    .add(cell(row, VALUE)));
    List<Event> events = new ArrayList<>();
    for (TextRows.Line row : table.rows()) {
      String type = cell(row, NAME);
      String value = cell(row, VALUE);
      boolean alone =
          !type.isEmpty() && (value.isEmpty() || requireNonNull(values.get(type)).size() == 1);
      String name = alone ? type : type.isEmpty() ? value : type + "/" + value;
      OptionalDouble onset = number(row, ONSET);
      boolean timeless = onset.isEmpty() && !row.cell(table.column(ONSET)).equalsIgnoreCase("n/a");
      if (!name.isEmpty()
          && (timeless
              || (!cell(row, DURATION).isEmpty()
                  && !NumberStyle.missing(cell(row, DURATION))
                  && number(row, DURATION).isEmpty()))) {
        unreadable.add(String.valueOf(row.number()));
      }
      if (onset.isPresent() && !name.isEmpty()) {
        events.add(
            new Event(name, onset.getAsDouble(), Math.max(0, number(row, DURATION).orElse(0))));
      }
    }
    String warning =
        table.file()
            + ": the onset or the duration is no number on the lines "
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
            .map(EventTable::new)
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
    if (onset.isEmpty()
        || length < 0
        || cell(row, NAME).isEmpty()
        || cell(row, RECORDING).isEmpty()) {
      throw new BadInputException(
          table.where(row),
          "this row is no whole event",
          "give it a recording, a label, and its onset and duration in seconds");
    }
    return new Event(cell(row, NAME), onset.getAsDouble(), length);
  }

  private String cell(TextRows.Line row, List<String> keys) {
    String cell = row.cell(table.column(keys));
    return cell.equalsIgnoreCase("n/a") ? "" : cell;
  }

  private OptionalDouble number(TextRows.Line row, List<String> keys) {
    return NumberStyle.EITHER.parse(cell(row, keys)).stream().filter(Double::isFinite).findFirst();
  }
}
