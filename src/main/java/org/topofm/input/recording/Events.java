package org.topofm.input.recording;

import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * A recording's events, in the order of their onsets.
 *
 * @param notes what was assumed in reading them
 */
public record Events(List<Event> all, List<String> notes) {
  public static final Events NONE = of(List.of());

  public Events {
    all = all.stream().distinct().sorted(Comparator.comparingDouble(Event::onset)).toList();
  }

  public static Events of(List<Event> events) {
    return new Events(events, List.of());
  }

  public Events plus(Events more) {
    return new Events(
        Stream.concat(all.stream(), more.all.stream()).toList(),
        Stream.concat(notes.stream(), more.notes.stream()).toList());
  }
}
