package org.topofm.input.recording;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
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

  public final List<Event> events = new ArrayList<>();

  /**
   * Events that take a pass over the samples or another file, and so are read only when asked for.
   */
  public final List<Supplier<Events>> moreEvents = new ArrayList<>();

  /** Whether the reader has seen to the trigger channels itself. Else their labels tell them. */
  public boolean triggersKnown;

  /** The places that the file gives, by label. */
  public final Map<String, Position> positions = new HashMap<>();

  /** What the file says of how it was made, under the names below. Never anything of the person. */
  public final Map<String, String> setup = new TreeMap<>();

  public RawRecording(Path file, long channels, long length, Samples samples) {
    checkSize(file, channels, length);
    this.channels = (int) channels;
    this.length = (int) length;
    this.samples = samples;
  }

  /**
   * Takes in an annotation as MNE-Python reads them: one that starts with BAD spoils its span, a
   * boundary is a break, and any other is an event. The rate must be set.
   */
  public void annotate(Event annotation) {
    if (annotation.boundary()) {
      breaks.add((int) Math.round(annotation.onset() * rate));
    } else if (Text.lower(annotation.name()).startsWith("bad")) {
      badSpans.add(Span.ofSeconds(annotation.onset(), annotation.duration(), rate));
    } else if (!annotation.name().isEmpty()) {
      events.add(annotation);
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
