package org.topofm.input.cohort;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * What is known of a recording besides its {@link RecordingId} and its signal.
 *
 * @param namesake the name that its subject shares with one in another class folder; else empty
 * @param facts its table's extra columns and its file's set-up, by name. They may be personal, so
 *     only a matrix's table of rows holds them.
 */
public record Traits(String namesake, Map<String, String> facts) {
  public static final Traits NONE = new Traits("", Map.of());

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
