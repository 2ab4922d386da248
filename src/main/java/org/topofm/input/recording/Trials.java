package org.topofm.input.recording;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * The trials of one recording, in the order of their onsets.
 *
 * @param chosen those of the events that the user named. Parquet folders store them as {@code all}.
 */
public record Trials(Window window, @JsonProperty("all") List<Trial> chosen) {
  public static final Trials NONE = new Trials(Window.NONE, List.of());

  /** An event, and the class that it stands for. Without one, it has its recording's. */
  public record Trial(String label, Event event, Place place) {
    /** One of a recording without pauses. */
    public Trial(String label, Event event) {
      this(label, event, new Place(event.onset(), event.duration()));
    }
  }

  /** The chosen trials or, in a resting recording, one that spans it. */
  public List<Trial> all() {
    return chosen.isEmpty() ? List.of(new Trial("", Event.WHOLE)) : chosen;
  }

  /** The same trials, with their events changed. */
  public Trials map(UnaryOperator<Event> change) {
    return new Trials(
        window,
        chosen.stream()
            .map(each -> new Trial(each.label, change.apply(each.event), each.place))
            .toList());
  }

  /** The names of the covariates that differ between them. */
  public Stream<String> covariates() {
    return chosen.stream()
        .flatMap(each -> each.event.detail().facts().keySet().stream())
        .distinct();
  }

  public Trial get(int number) {
    return all().get(number);
  }

  /** A trial's samples, which may reach beyond the recording. */
  public Span span(int number, double rate) {
    return get(number).place().span(window, rate);
  }

  /** How long a trial is. */
  public double seconds(int number) {
    return get(number).place().seconds(window);
  }

  /**
   * What a cache key gains by the chosen ones: where they lie and whether windows are cut up, but
   * not their classes.
   */
  public String key(boolean cut) {
    return chosen.isEmpty()
        ? ""
        : " trials "
            + window
            + chosen.stream()
                .map(each -> each.place().start() + "+" + each.place().seconds())
                .toList()
            + (cut ? " cut" : "");
  }
}
