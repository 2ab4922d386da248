package org.topofm.input.recording;

import java.util.List;

/**
 * The trials of one recording, in the order of their onsets. A recording that is studied whole has
 * none.
 */
public record Trials(Window window, List<Trial> all) {
  public static final Trials NONE = new Trials(Window.NONE, List.of());

  /** An event that was chosen, and the class that it stands for. */
  public record Trial(String label, Event event) {}

  public boolean any() {
    return !all.isEmpty();
  }

  public Trial get(int number) {
    return all.get(number);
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
   * What a cache key gains by them: where they lie, but not their classes. Nothing if there are
   * none.
   */
  public String key() {
    return any()
        ? " trials "
            + window
            + all.stream()
                .map(each -> each.event().onset() + "+" + each.event().duration())
                .toList()
        : "";
  }
}
