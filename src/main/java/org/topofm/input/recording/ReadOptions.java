package org.topofm.input.recording;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.topofm.core.Text;
import org.topofm.input.montage.Placement;

/**
 * What the user says about files that do not say it themselves.
 *
 * @param rate samples a second, or 0
 * @param variable the MAT variable or {@code struct.field} that holds the signal, or empty
 * @param decimal {@code comma} or {@code point}, or empty
 */
public record ReadOptions(
    double rate,
    Naming naming,
    String variable,
    Orientation orientation,
    String decimal,
    Sidecars sidecars,
    EventChoice events) {
  public static final ReadOptions NONE =
      new ReadOptions(
          0,
          new Naming(List.of(), Map.of(), List.of(), Placement.NONE),
          "",
          Orientation.AUTO,
          "",
          Sidecars.NONE,
          EventChoice.NONE);

  /**
   * What the channels are.
   *
   * @param channels names for the file's channels, or a choice among its named ones
   * @param names the user's table from lower-case label to electrode
   * @param exclude channels to leave out
   * @param positions places by label, which win over the file's own
   */
  public record Naming(
      List<String> channels,
      Map<String, String> names,
      List<String> exclude,
      Placement positions) {}

  /** Splits a list of channel names at commas or semicolons or, if it has none, at spaces. */
  public static List<String> names(String list) {
    return Text.split(list, list.matches("(?s).*[,;|].*") ? "[,;|]" : "\\s+");
  }

  public List<String> channels() {
    return naming.channels;
  }

  /** The same with another rate and other channel names, each only where given. */
  public ReadOptions with(double otherRate, List<String> otherChannels) {
    Naming other =
        new Naming(
            otherChannels.isEmpty() ? naming.channels : otherChannels,
            naming.names,
            naming.exclude,
            naming.positions);
    return new ReadOptions(
        otherRate > 0 ? otherRate : rate, other, variable, orientation, decimal, sidecars, events);
  }

  /** The same with more channels left out, these places if it has none, and these sidecars. */
  public ReadOptions plus(List<String> excluded, Placement positions, Sidecars beside) {
    List<String> all = Stream.concat(naming.exclude.stream(), excluded.stream()).toList();
    Naming other =
        new Naming(
            naming.channels,
            naming.names,
            all,
            naming.positions.places().isEmpty() ? positions : naming.positions);
    return new ReadOptions(rate, other, variable, orientation, decimal, beside, events);
  }

  /**
   * The same, with these events chosen. If any are {@code listed}, they stand in for the file's
   * own.
   */
  public ReadOptions with(EventChoice choice, List<Event> listed) {
    return new ReadOptions(
        rate, naming, variable, orientation, decimal, sidecars.withEvents(listed), choice);
  }
}
