package org.topofm.input.recording;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.topofm.core.BadInputException;
import org.topofm.core.Text;

/** The seconds around an event's onset that make its trial. */
public record Window(double from, double to) {
  /** Each event's own duration. */
  public static final Window NONE = new Window(0, 0);

  private static final String NUMBER = "([-+]?\\d*\\.?\\d+)";

  /** Parses {@code 0.5:3.5} or {@code -0.2:0.8}. */
  public static Window parse(Object where, String text) {
    Matcher ends = Pattern.compile(NUMBER + "\\s*:\\s*" + NUMBER).matcher(text.strip());
    if (ends.matches() && Double.parseDouble(ends.group(1)) < Double.parseDouble(ends.group(2))) {
      return new Window(Double.parseDouble(ends.group(1)), Double.parseDouble(ends.group(2)));
    }
    throw new BadInputException(
        where,
        "'" + text + "' is not a window",
        "write its start and its end in seconds from the onset, such as 0.5:3.5 or -0.2:0.8");
  }

  public boolean given() {
    return !equals(NONE);
  }

  /** As {@link #parse} takes it. */
  public String text() {
    return Text.number(from) + ":" + Text.number(to);
  }
}
