package org.topofm.input.recording;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.topofm.core.Text;

/**
 * Something that a file marks in a recording, such as a cue or a sleep stage.
 *
 * @param onset in seconds on the recording's {@link Clock}
 * @param duration in seconds; 0 if the file gives none
 */
public record Event(String name, double onset, double duration, Detail detail) {
  /** The one event of a recording in which none was chosen. It spans every sample. */
  public static final Event WHOLE = new Event("", 0, Double.POSITIVE_INFINITY);

  /** The name of an epoch whose file gives it no class. */
  public static final String UNNAMED = "trial";

  /** The headings of {@link #cells}. */
  public static final List<String> COLUMNS = List.of("event", "onset");

  /**
   * What only some events have.
   *
   * @param alias another name that chooses it, or empty
   * @param epoch the number of the epoch that it belongs to, or -1
   * @param facts its covariates, by name
   */
  public record Detail(String alias, int epoch, Map<String, String> facts) {
    public static final Detail NONE = new Detail("", -1, Map.of());
  }

  /** A code that is written as 1.0 is the event 1. */
  public Event {
    name = Text.plain(name).replaceFirst("^(-?\\d+)[.,]0+$", "$1");
  }

  public Event(String name, double onset, double duration) {
    this(name, onset, duration, Detail.NONE);
  }

  public Event at(double otherOnset, double otherDuration) {
    return new Event(name, otherOnset, otherDuration, detail);
  }

  /** The same event, which answers to another name too. */
  public Event alias(String other) {
    return new Event(
        name, onset, duration, new Detail(new Event(other, 0, 0).name, detail.epoch, detail.facts));
  }

  /** The same event, which goes by its alias. */
  Event byAlias() {
    return new Event(detail.alias, onset, duration, new Detail("", detail.epoch, detail.facts));
  }

  public Event inEpoch(int epoch, Map<String, String> facts) {
    return new Event(name, onset, duration, new Detail(detail.alias, epoch, facts));
  }

  /** Its name and any alias. */
  public Stream<String> names() {
    return detail.alias.isEmpty() ? Stream.of(name) : Stream.of(name, detail.alias);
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
}
