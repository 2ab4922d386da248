package org.topofm.recording;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.topofm.core.Text;

/**
 * What the user says about files that do not say it themselves.
 *
 * @param rate samples a second, or 0
 * @param channels names for the file's channels, or a choice among its named ones
 * @param names the user's table from lower-case label to electrode
 * @param exclude channels to leave out
 * @param variable the MAT variable or {@code struct.field} that holds the signal, or empty
 * @param orientation {@code rows} or {@code columns} for where a table keeps channels, or empty
 * @param decimal {@code comma} or {@code point}, or empty
 */
public record ReadOptions(
    double rate,
    List<String> channels,
    Map<String, String> names,
    List<String> exclude,
    String variable,
    String orientation,
    String decimal) {
  public static final ReadOptions NONE =
      new ReadOptions(0, List.of(), Map.of(), List.of(), "", "", "");

  /** Splits a list of channel names at commas or semicolons or, if it has none, at spaces. */
  public static List<String> names(String list) {
    return Text.split(list, list.matches("(?s).*[,;|].*") ? "[,;|]" : "\\s+");
  }

  /** The same with another rate and other channel names, each only where given. */
  public ReadOptions with(double otherRate, List<String> otherChannels) {
    return new ReadOptions(
        otherRate > 0 ? otherRate : rate,
        otherChannels.isEmpty() ? channels : otherChannels,
        names,
        exclude,
        variable,
        orientation,
        decimal);
  }

  public ReadOptions excluding(List<String> more) {
    return new ReadOptions(
        rate,
        channels,
        names,
        Stream.concat(exclude.stream(), more.stream()).toList(),
        variable,
        orientation,
        decimal);
  }
}
