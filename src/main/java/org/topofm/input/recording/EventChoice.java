package org.topofm.input.recording;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.topofm.core.BadInputException;
import org.topofm.core.ClassList;
import org.topofm.core.Groups;
import org.topofm.core.Listener;
import org.topofm.core.Remarks;
import org.topofm.core.Text;

/**
 * Which events are trials, and of which class.
 *
 * @param classes by the name of an event; an empty one leaves the class to the recording. If there
 *     are none, each event of the table is its own class.
 * @param table a file of {@code recording,onset,duration,label}, or empty
 * @param strict whether each event has to occur; those of a model need not
 */
public record EventChoice(
    Map<String, String> classes, Window window, String table, boolean strict) {
  public static final EventChoice NONE = new EventChoice(Map.of(), Window.NONE, "", false);

  /** The name of all the time that no chosen event covers. */
  public static final String UNMARKED = "unmarked";

  /**
   * Parses the values of {@code --events}: lists such as {@code T1=left,T2=right} or {@code W,REM},
   * and perhaps the name of a table.
   */
  public static EventChoice parse(List<String> values, Window window) {
    Map<String, String> classes =
        ClassList.parse(
            "--events",
            values.stream().filter(value -> !namesTable(value)).toList(),
            "T1=left,T2=right");
    String table =
        values.stream().filter(EventChoice::namesTable).reduce("", (earlier, later) -> later);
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

  /** Whether any event is named. */
  public boolean given() {
    return !classes.isEmpty() || !table.isEmpty();
  }

  /** Whether it names events or a window. */
  public boolean any() {
    return given() || window.given();
  }

  /** Whether the time outside its other events is chosen too. */
  public boolean takesUnmarked() {
    return classes.containsKey(UNMARKED);
  }

  /** Its classes. There are none if the events only say where the segments lie. */
  public List<String> labels() {
    return classes.values().stream().filter(label -> !label.isEmpty()).distinct().toList();
  }

  public EventChoice with(Map<String, String> others) {
    return new EventChoice(others, window, table, strict && !classes.isEmpty());
  }

  /** The same events, which leave the class to their recording. */
  public EventChoice unlabelled() {
    return with(classes.keySet().stream().collect(Collectors.toMap(name -> name, name -> "")));
  }

  /**
   * This choice, with the events or the window of a model's where it names none. Its events give
   * classes only if the model's did.
   */
  public EventChoice or(EventChoice usual) {
    boolean locks = usual.given() && usual.labels().isEmpty();
    EventChoice both =
        new EventChoice(
            !given() || (locks && classes.isEmpty()) ? usual.classes : classes,
            window.given() ? window : usual.window,
            table,
            strict && !classes.isEmpty());
    return locks ? both.unlabelled() : both;
  }

  /** Holds the choice by which recordings were read to this one, which a model was trained on. */
  public void checkLike(Object where, EventChoice read, Listener listener) {
    if (given() && !read.given()) {
      throw new BadInputException(
          where,
          "the model takes the signal at events, and none were read",
          "name the events when reading these recordings");
    }
    if (!read.window.equals(window)) {
      listener.warn(
          "The model was trained on "
              + (window.given()
                  ? "the window " + window.text()
                  : given() ? "whole events" : "segments of whole recordings")
              + ", and is given other seconds.");
    }
  }

  /**
   * The trials among a recording's events. Those that start on the same sample are one if they have
   * one class, and are left out if they do not.
   */
  public Trials among(
      Object where, List<Event> events, Header header, Clock clock, Consumer<String> remarks) {
    Map<String, String> labels =
        new EventNames(classes)
            .labels(where, events.stream().flatMap(Event::names).distinct().toList(), remarks);
    int[] edges = header.edges();
    List<Trials.Trial> chosen = new ArrayList<>();
    for (Event event : events) {
      event
          .names()
          .filter(labels::containsKey)
          .findFirst()
          .ifPresent(
              name ->
                  chosen.add(
                      new Trials.Trial(
                          requireNonNull(labels.get(name)),
                          name.equals(event.name()) ? event : event.byAlias(),
                          clock.place(event, window, edges))));
    }
    List<Trials.Trial> trials = new ArrayList<>();
    List<String> contested = new ArrayList<>();
    for (List<Trials.Trial> together :
        Groups.<Trials.Trial, Object>inOrder(
                chosen,
                trial ->
                    trial.place().equals(Place.NOWHERE)
                        ? trial
                        : Math.rint(trial.place().start() * header.rate()) + 0.0)
            .values()) {
      Trials.Trial longest =
          Collections.max(together, Comparator.comparingDouble(trial -> trial.event().duration()));
      if (together.stream().map(Trials.Trial::label).distinct().count() == 1) {
        trials.add(longest);
      } else {
        contested.add(Event.seconds(longest.event().onset()));
      }
    }
    if (!contested.isEmpty()) {
      remarks.accept(
          Remarks.warning(
              where
                  + ": events of different classes start together, and are left out, at these"
                  + " seconds: "
                  + Text.some(contested)
                  + "."));
    }
    if (takesUnmarked() && !labels.containsKey(UNMARKED)) {
      trials.addAll(
          new Unmarked(header, clock, window)
              .outside(chosen, requireNonNull(classes.get(UNMARKED))));
      trials.sort(Comparator.comparingDouble(trial -> trial.event().onset()));
    }
    return new Trials(window, trials);
  }
}
