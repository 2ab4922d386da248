package org.topofm.input.recording;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.topofm.core.BadInputException;
import org.topofm.core.Text;
import org.topofm.input.montage.Position;

/** What a reader found in a file, before the user's options and the electrode names are applied. */
public final class RawRecording {
  public static final int MOST_CHANNELS = 1024;
  public static final String EQUIPMENT = "equipment";
  public static final String FILTERS = "filter settings";

  /** As year-month-day. */
  public static final String DAY = "day of recording";

  public final int channels;
  public final int length;
  public final Samples samples;

  /** 0 if the file gives none. */
  public double rate;

  /** Empty if the file gives none. */
  public List<String> labels = List.of();

  public final List<Integer> breaks = new ArrayList<>();

  /** Channels that the file itself marks as something other than EEG. */
  public final Set<Integer> auxiliary = new HashSet<>();

  public final List<String> notes = new ArrayList<>();

  /** Channels that the file marks as bad. */
  public final Set<Integer> badChannels = new HashSet<>();

  /** Whether the reader knows that all channels are EEG, whatever their labels suggest. */
  public boolean onlyEeg;

  /** Whether the file gives its unit, so that the samples are in microvolts. */
  public boolean inMicrovolts;

  public final List<Span> badSpans = new ArrayList<>();

  /** On the recording's clock. */
  public final List<Event> events = new ArrayList<>();

  /**
   * The events of its trigger lines and columns, whose times count stored samples. They take a pass
   * over the file, and so are read only when asked for.
   */
  public final List<Supplier<Events>> coded = new ArrayList<>();

  public Clock.Kind kind = Clock.Kind.CONTINUOUS;

  /** How many samples were acquired before its first. A FIF file of events counts them too. */
  public double firstSample;

  /** How many samples the clock is ahead of the stored ones, from each of these on. */
  private final TreeMap<Integer, Double> ahead = new TreeMap<>(Map.of(0, 0.0));

  private @Nullable Clock clock;

  /** Whether the reader has seen to the trigger channels itself. Else their labels tell them. */
  public boolean triggersKnown;

  /** The places that the file gives, by label. */
  public final Map<String, Position> positions = new HashMap<>();

  /**
   * What the file says of how it was made, under the names below. And the covariates that all its
   * epochs share; never the header's patient field.
   */
  public final Map<String, String> setup = new TreeMap<>();

  public RawRecording(Path file, long channels, long length, Samples samples) {
    checkSize(file, channels, length);
    this.channels = (int) channels;
    this.length = (int) length;
    this.samples = samples;
  }

  /** Notes that the signal goes on at a sample after a pause, which is some samples long. */
  public void pause(int sample, double missing) {
    breaks.add(sample);
    // A clock that was set back says nothing of how long the pause was.
    ahead.put(sample, ahead.lastEntry().getValue() + Math.max(0, missing));
  }

  /** Starts the next epoch at a sample, whose time on the clock is {@code tick} samples. */
  public void epoch(int sample, double tick) {
    kind = kind == Clock.Kind.CONTINUOUS ? Clock.Kind.EPOCHS : kind;
    ahead.put(sample, tick - sample);
    if (sample > 0) {
      breaks.add(sample);
    }
  }

  /**
   * Starts the next epoch with its event, which lasts to the epoch's end. The rate must be set.
   *
   * @param zero the epoch's sample at which the event lies
   * @param tick the event's time on the clock in samples, or NaN if that is not known
   */
  public void epoch(Span span, double zero, double tick, String name, Map<String, String> facts) {
    double onset = Double.isNaN(tick) ? span.from() + zero : tick;
    epoch(span.from(), onset - zero);
    events.add(
        new Event(name, onset / rate, Math.max(0, span.to() - span.from() - zero) / rate)
            .inEpoch(ahead.size() - 1, facts));
  }

  /** Its clock, once the rate is set and all pauses and epochs are known. */
  public Clock clock() {
    if (clock == null) {
      List<Clock.Stretch> stretches = new ArrayList<>();
      ahead.forEach(
          (from, samples) ->
              stretches.add(
                  new Clock.Stretch(
                      new Span(from, Objects.requireNonNullElse(ahead.higherKey(from), length)),
                      samples / rate)));
      clock = new Clock(kind, rate, stretches);
    }
    return clock;
  }

  /**
   * Says so if the header's cut-offs, in hertz or 0, narrow the usual band of 0.5 to 50 Hz. The
   * rate must be set.
   */
  public void filtered(double highPass, double lowPass) {
    List<String> edges = new ArrayList<>();
    if (highPass > 0.51) {
      edges.add("high-pass at " + Text.number(highPass) + " Hz");
    }
    if (lowPass > 0 && lowPass < Math.min(50, 0.4 * rate)) {
      edges.add("low-pass at " + Text.number(lowPass) + " Hz");
    }
    if (!edges.isEmpty()) {
      notes.add(
          "The header says that the signal was filtered already ("
              + String.join(", ", edges)
              + "). Any band is applied on top of that; --band none applies none.");
    }
  }

  /**
   * Takes in an annotation as MNE-Python reads them: one that starts with BAD spoils its span, a
   * boundary is a break, and any other is an event. The {@link #clock} must be known.
   */
  public void annotate(Event annotation) {
    if (!annotation.boundary() && !Text.lower(annotation.name()).startsWith("bad")) {
      events.add(annotation);
      return;
    }
    Place place = clock().place(annotation);
    if (place.equals(Place.NOWHERE)) {
      return;
    }
    if (annotation.boundary()) {
      breaks.add((int) Math.round(place.start() * rate));
    } else {
      badSpans.add(Span.ofSeconds(place.start(), place.seconds(), rate));
    }
  }

  /** Gives each channel another label, under which it keeps its place. */
  void rename(List<String> names) {
    Map<String, Position> placed = new HashMap<>(positions);
    positions.clear();
    for (int c = 0; c < labels.size(); c++) {
      Position place = placed.get(labels.get(c));
      if (place != null) {
        positions.put(names.get(c), place);
      }
    }
    labels = names;
  }

  /** The error of a file that does not say its rate. */
  public static BadInputException noRate(Path file, boolean named, int channels) {
    return new BadInputException(
        file,
        "the file gives no sampling rate",
        "pass --rate HZ"
            + (named ? "" : " and --channels with its " + channels + " names in order"));
  }

  public static void checkSize(Path file, long channels, long length) {
    if (channels < 1 || length < 1) {
      throw new BadInputException(file, "it holds no samples", "export the recording again");
    }
    if (channels > MOST_CHANNELS) {
      throw new BadInputException(
          file,
          channels + " channels are above the limit of " + MOST_CHANNELS,
          "export fewer; for a table, check --channels-in");
    }
    if (length > 2_000_000_000L) {
      throw new BadInputException(
          file,
          length + " samples a channel are above the limit of 2 billion",
          "split the recording");
    }
  }

  /**
   * Whether a bare matrix keeps its channels in rows: by the user's word, by the named count, else
   * the shorter side.
   */
  public static boolean channelsInRows(Path file, long rows, long columns, ReadOptions options) {
    if (options.orientation() == Orientation.ROWS || options.orientation() == Orientation.COLUMNS) {
      return options.orientation() == Orientation.ROWS;
    }
    if (rows == columns) {
      throw new BadInputException(
          file,
          "the matrix is square, so either side could be the channels",
          "pass --channels-in rows or --channels-in columns");
    }
    return columns != options.channels().size()
        && (rows == options.channels().size() || rows < columns);
  }

  /** Microvolts in one {@code unit}; empty if it is not a voltage. */
  public static OptionalDouble microvolts(String unit) {
    return switch (Text.lower(Text.trim(unit)).replaceFirst("volts?$", "v")) {
      case "uv", "\u00b5v", "\u03bcv", "\u0192\u00eav", "microv" -> OptionalDouble.of(1);
      case "mv", "milliv" -> OptionalDouble.of(1e3);
      case "v" -> OptionalDouble.of(1e6);
      case "nv", "nanov" -> OptionalDouble.of(1e-3);
      default -> OptionalDouble.empty();
    };
  }
}
