package org.topofm.input.recording;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.topofm.core.BadInputException;
import org.topofm.core.Text;

/**
 * Which events are trials, and of which class.
 *
 * @param classes by the name of an event. If there are none, each event of the table is its own
 *     class.
 * @param table a file of {@code recording,onset,duration,label}, or empty
 * @param strict whether each event has to occur; those of a model need not
 */
public record EventChoice(
    Map<String, String> classes, Window window, String table, boolean strict) {
  public static final EventChoice NONE = new EventChoice(Map.of(), Window.NONE, "", false);

  /**
   * Parses the values of {@code --events}: lists such as {@code T1=left,T2=right} or {@code W,REM},
   * and perhaps the name of a table.
   */
  public static EventChoice parse(List<String> values, Window window) {
    Map<String, String> classes = new TreeMap<>();
    String table = "";
    for (String value : values) {
      if (namesTable(value)) {
        table = value;
        continue;
      }
      for (String item : Text.split(value, ",")) {
        List<String> sides = Text.split(item, "=(?=[^=]*$)");
        String label = sides.isEmpty() ? "" : Text.composed(sides.get(sides.size() - 1));
        if (sides.size() != (item.contains("=") ? 2 : 1)
            || !classes.computeIfAbsent(sides.get(0), name -> label).equals(label)) {
          throw new BadInputException(
              "--events",
              "'" + item + "' is no event with one class",
              "list each event once, as in T1=left,T2=right");
        }
      }
    }
    if (!values.isEmpty() && classes.isEmpty() && table.isEmpty()) {
      throw new BadInputException(
          "--events",
          "it names no event",
          "list some, as in T1=left,T2=right; 'topofm inspect' shows them");
    }
    return new EventChoice(classes, window, table, true);
  }

  /** Whether a value of {@code --events} is a file. */
  public static boolean namesTable(String value) {
    return value.matches("(?i).*\\.(csv|tsv|txt|xlsx)");
  }

  /** Whether trials are studied, and not whole recordings. */
  public boolean given() {
    return !classes.isEmpty() || !table.isEmpty();
  }

  /** This choice, with the events or the window of {@code usual} where it names none. */
  public EventChoice or(EventChoice usual) {
    return new EventChoice(
        given() ? classes : usual.classes,
        window.given() ? window : usual.window,
        table,
        strict && given());
  }

  /**
   * The trials among a recording's events. Those of one class that start on the same sample are
   * one.
   */
  public Trials among(Object where, List<Event> events, double rate) {
    Map<List<?>, Trials.Trial> trials = new LinkedHashMap<>();
    Map<String, Optional<String>> known = new HashMap<>();
    for (Event event : events) {
      known
          .computeIfAbsent(event.name(), name -> label(where, name))
          .ifPresent(
              label ->
                  trials.merge(
                      List.of(label, Math.rint(event.onset() * rate)),
                      new Trials.Trial(label, event),
                      (a, b) -> a.event().duration() >= b.event().duration() ? a : b));
    }
    return new Trials(window, List.copyOf(trials.values()));
  }

  private Optional<String> label(Object where, String event) {
    if (classes.isEmpty()) {
      return Optional.of(event);
    }
    List<String> fitting = classes.keySet().stream().filter(name -> fits(name, event)).toList();
    List<String> exact = fitting.stream().filter(name -> plain(name).equals(plain(event))).toList();
    List<String> labels =
        (exact.isEmpty() ? fitting : exact).stream().map(classes::get).distinct().toList();
    if (labels.size() > 1) {
      throw new BadInputException(
          where,
          "its event '" + event + "' fits the classes " + Text.some(labels),
          "give --events that event's whole name");
    }
    return labels.stream().findFirst();
  }

  /**
   * Whether a name is an event's, or that of one of its parts: {@code S1} fits {@code Stimulus/S
   * 1}.
   */
  public static boolean fits(String name, String event) {
    return ("/" + plain(event) + "/").contains("/" + plain(name) + "/");
  }

  /** A name without what a list of names cannot hold, and without its spaces. */
  public static String plain(String name) {
    return Text.composed(name).replaceAll("[\\s,=]", "");
  }
}
