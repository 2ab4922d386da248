package org.topofm.input.recording;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A recording's events, in the order of their onsets.
 *
 * @param notes what was assumed in reading them
 */
public record Events(List<Event> all, List<String> notes) {
  public static final Events NONE = of(List.of());

  /** An event without a name is none. */
  public Events {
    all =
        all.stream()
            .filter(event -> !event.name().isEmpty())
            .distinct()
            .sorted(Comparator.comparingDouble(Event::onset))
            .toList();
  }

  public static Events of(List<Event> events) {
    return new Events(events, List.of());
  }

  public Events plus(Events more) {
    return new Events(
        Stream.concat(all.stream(), more.all.stream()).toList(),
        Stream.concat(notes.stream(), more.notes.stream()).toList());
  }

  /** These events, with those of a file beside the recording in place of any of the same names. */
  public Events correctedBy(Events beside) {
    Set<String> names = beside.all.stream().map(Event::name).collect(Collectors.toSet());
    return new Events(
            all.stream().filter(event -> event.names().noneMatch(names::contains)).toList(), notes)
        .plus(beside);
  }

  public Events map(UnaryOperator<Event> change) {
    return new Events(all.stream().map(change).toList(), notes);
  }

  /** The covariates in which all the events agree, and which so describe their recording. */
  public Map<String, String> sharedFacts() {
    Map<String, String> shared =
        new TreeMap<>(all.isEmpty() ? Map.of() : all.get(0).detail().facts());
    all.forEach(event -> shared.entrySet().retainAll(event.detail().facts().entrySet()));
    return shared;
  }

  /** The same events without their {@link #sharedFacts}. */
  public Events withOwnFacts() {
    Set<String> shared = sharedFacts().keySet();
    return map(
        event -> {
          Map<String, String> own = new TreeMap<>(event.detail().facts());
          own.keySet().removeAll(shared);
          return event.inEpoch(event.detail().epoch(), own);
        });
  }
}
