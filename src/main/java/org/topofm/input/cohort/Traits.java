package org.topofm.input.cohort;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.topofm.core.Text;
import org.topofm.input.recording.Event;
import org.topofm.input.recording.table.ColumnNames;

/**
 * What is known of a recording besides its {@link RecordingId} and its signal.
 *
 * @param namesake the name that its subject shares with one in another class folder; else empty
 * @param facts its table's extra columns and its file's set-up, by name. They may be personal, so
 *     only a matrix's table of rows holds them.
 */
public record Traits(String namesake, Map<String, String> facts) {
  public static final Traits NONE = new Traits("", Map.of());

  /** The name under which a recording's batch is one of its facts. */
  static final String BATCH = "batch";

  /** The fact of this name, in any letter case; empty if there is none. */
  public String get(String name) {
    return Stream.concat(
            Stream.of(name),
            Stream.concat(
                facts.keySet().stream().filter(name::equalsIgnoreCase),
                Stream.of(BATCH).filter(batch -> namesBatch(name))))
        .map(facts::get)
        .filter(Objects::nonNull)
        .findFirst()
        .orElse("");
  }

  /** Whether a table's column of this name is read as the batch. */
  static boolean namesBatch(String name) {
    return ColumnNames.BATCH.contains(Text.lower(name));
  }

  /** Those of one trial, whose own facts come first. */
  public Traits at(Event event) {
    return event.detail().facts().isEmpty()
        ? this
        : new Traits(namesake, event.detail().facts()).plus(facts);
  }

  /** The same with more facts. Those that it has stay. */
  public Traits plus(Map<String, String> more) {
    Map<String, String> all = new TreeMap<>(more);
    all.putAll(facts);
    return new Traits(namesake, all);
  }

  public Traits without(List<String> names) {
    Map<String, String> rest = new TreeMap<>(facts);
    names.forEach(rest::remove);
    return new Traits(namesake, rest);
  }
}
