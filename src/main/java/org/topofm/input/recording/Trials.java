package org.topofm.input.recording;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.List;

/**
 * The trials of one recording, in the order of their onsets.
 *
 * @param chosen those of the events that the user named. Parquet folders store them as {@code all}.
 */
public record Trials(Window window, @JsonProperty("all") List<Trial> chosen) {
  public static final Trials NONE = new Trials(Window.NONE, List.of());

  /** An event, and the class that it stands for. Without one, it has its recording's. */
  public record Trial(String label, Event event) {}

  /** The chosen trials or, in a resting recording, one that spans it. */
  public List<Trial> all() {
    return chosen.isEmpty() ? List.of(new Trial("", Event.WHOLE)) : chosen;
  }

  public Trial get(int number) {
    return all().get(number);
  }

  /**
   * A trial's samples, which may reach beyond the recording. Onset and window are rounded apart, as
   * in MNE-Python.
   */
  public Span span(int number, double rate) {
    Event event = get(number).event();
    double from = Math.rint(event.onset() * rate) + Math.rint(window.from() * rate);
    return new Span((int) from, (int) (from + Math.rint(seconds(number) * rate)));
  }

  /** How long a trial is. */
  public double seconds(int number) {
    return window.given() ? window.to() - window.from() : get(number).event().duration();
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
                .map(each -> each.event().onset() + "+" + each.event().duration())
                .toList()
            + (cut ? " cut" : "");
  }
}
