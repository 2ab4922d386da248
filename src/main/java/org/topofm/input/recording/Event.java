package org.topofm.input.recording;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.topofm.core.Text;

/**
 * Something that a file marks in a recording, such as a cue or a sleep stage.
 *
 * @param onset in seconds from the first sample
 * @param duration in seconds; 0 if the file gives none
 */
public record Event(String name, double onset, double duration) {
  /** The one event of a recording in which none was chosen. It spans every sample. */
  public static final Event WHOLE = new Event("", 0, Double.POSITIVE_INFINITY);

  /** The headings of {@link #cells}. */
  public static final List<String> COLUMNS = List.of("event", "onset");

  /** A code that is written as 1.0 is the event 1. */
  public Event {
    name = Text.plain(name).replaceFirst("^(-?\\d+)[.,]0+$", "$1");
  }

  /** Its name and onset, for a table. A whole recording has neither. */
  public List<String> cells() {
    return equals(WHOLE) ? List.of() : List.of(name, seconds(onset));
  }

  /** A time for a table, to the microsecond. */
  public static String seconds(double time) {
    return BigDecimal.valueOf(time)
        .setScale(6, RoundingMode.HALF_EVEN)
        .stripTrailingZeros()
        .toPlainString();
  }

  /** Whether it marks a join of two runs, as MNE-Python and EEGLAB name one. */
  public boolean boundary() {
    return name.matches("(?i)(bad|edge)[ _]boundary|boundary");
  }

  /**
   * The events of a trigger line or a marker column: each run of one code. An empty code or 0 is no
   * event.
   *
   * @param code gives that of each sample; it is asked in rising order
   */
  public static List<Event> ofCodes(IntFunction<String> code, int samples, double rate) {
    List<Event> events = new ArrayList<>();
    String current = "";
    for (int t = 0, start = 0; t <= samples; t++) {
      String next = t < samples ? code.apply(t) : "";
      if (!next.equals(current)) {
        if (!current.matches("(?i)|-?0*([.,]0*)?|nan|n/?a")) {
          events.add(new Event(current, start / rate, (t - start) / rate));
        }
        current = next;
        start = t;
      }
    }
    return events;
  }
}
