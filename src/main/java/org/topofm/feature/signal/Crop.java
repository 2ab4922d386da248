package org.topofm.feature.signal;

import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.topofm.core.BadInputException;
import org.topofm.core.Text;
import org.topofm.input.recording.Header;
import org.topofm.input.recording.Recording;

/** The seconds of each recording that are used. A {@code to} of 0 is the recording's end. */
public record Crop(double from, double to) {
  public static final Crop NONE = new Crop(0, 0);
  private static final Pattern SPAN =
      Pattern.compile("(\\d*\\.?\\d+)\\s*[-\u2013]\\s*(\\d*\\.?\\d+)?");

  /** Parses {@code 0-60}, {@code 10-} or {@code none}. */
  public static Crop parse(Object where, String text) {
    if (text.equalsIgnoreCase("none")) {
      return NONE;
    }
    Matcher span = SPAN.matcher(text.strip());
    if (span.matches()) {
      double from = Double.parseDouble(span.group(1));
      if (span.group(2) == null || Double.parseDouble(span.group(2)) > from) {
        return new Crop(from, span.group(2) == null ? 0 : Double.parseDouble(span.group(2)));
      }
    }
    throw new BadInputException(
        where,
        "'" + text + "' is not a span of seconds",
        "write the start and the end, such as 0-60; 10- for all after 10 s; or none");
  }

  /** The edges of the recording's unbroken runs within the span. */
  public int[] edges(Header header) {
    long first = Math.round(from * header.rate());
    long last = to > 0 ? Math.round(to * header.rate()) : header.samples();
    return Arrays.stream(header.edges())
        .map(edge -> (int) Math.min(header.samples(), Math.max(first, Math.min(last, edge))))
        .distinct()
        .toArray();
  }

  public Recording apply(Recording recording) {
    int[] edges = edges(recording.header());
    return recording.part(edges[0], edges[edges.length - 1]);
  }

  /** As {@link #parse} takes it. */
  public String typed() {
    return equals(NONE) ? "none" : Text.number(from) + "-" + (to > 0 ? Text.number(to) : "");
  }

  /** Such as {@code 0-60 s}, or {@code 10 s onwards}. */
  public String text() {
    return Text.number(from) + (to > 0 ? "-" + Text.number(to) + " s" : " s onwards");
  }
}
