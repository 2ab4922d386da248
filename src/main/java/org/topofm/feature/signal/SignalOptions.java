package org.topofm.feature.signal;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.topofm.core.BadInputException;
import org.topofm.core.io.Json;
import org.topofm.input.recording.Window;

/**
 * The steps from a recording to its segments. They run in the order crop, resample, average
 * reference, notch, band-pass, low-pass, cut, reject, align. Frequencies are in hertz, and 0 turns
 * a step off.
 *
 * @param order the band-pass's Butterworth order
 * @param lowPass the edge of a further, steep low-pass
 * @param reject the largest peak-to-peak amplitude that a segment may have after filtering
 * @param segment seconds, or 0 for each unbroken run whole
 * @param overlap the share of a segment that the next one repeats
 */
public record SignalOptions(
    double low,
    double high,
    int order,
    double notch,
    double lowPass,
    double resample,
    boolean averageReference,
    double reject,
    double segment,
    double overlap,
    Cleaning cleaning,
    TrialOptions trials) {
  public SignalOptions(
      double low,
      double high,
      int order,
      double notch,
      double lowPass,
      double resample,
      boolean averageReference,
      double reject,
      double segment,
      double overlap,
      Cleaning cleaning) {
    this(
        low,
        high,
        order,
        notch,
        lowPass,
        resample,
        averageReference,
        reject,
        segment,
        overlap,
        cleaning,
        TrialOptions.DEFAULT);
  }

  public static final SignalOptions DEFAULT =
      new SignalOptions(0.5, 50, 4, 0, 0, 0, false, 0, 5, 0, Cleaning.NONE);

  /** Parses {@code 0.5-50} or {@code none} into two edges. */
  public static double[] band(Object where, String text) {
    if (text.equalsIgnoreCase("none")) {
      return new double[2];
    }
    Matcher matcher =
        Pattern.compile("(\\d*\\.?\\d+)\\s*[-\u2013]\\s*(\\d*\\.?\\d+)").matcher(text.strip());
    if (matcher.matches()
        && Double.parseDouble(matcher.group(1)) < Double.parseDouble(matcher.group(2))) {
      return new double[] {
        Double.parseDouble(matcher.group(1)), Double.parseDouble(matcher.group(2))
      };
    }
    throw new BadInputException(
        where,
        "'" + text + "' is not a band",
        "write the lower and then the upper edge in Hz, such as 0.5-50, or none");
  }

  /** Parses a length in seconds, or {@code whole}. */
  public static double segment(Object where, String text) {
    if (text.equalsIgnoreCase("whole")) {
      return 0;
    }
    if (text.matches("\\d*\\.?\\d+") && Double.parseDouble(text) > 0) {
      return Double.parseDouble(text);
    }
    throw new BadInputException(
        where, "'" + text + "' is not a segment length", "give seconds above 0, or whole");
  }

  public SignalOptions withLowPass(double hertz) {
    return new SignalOptions(
        low,
        high,
        order,
        notch,
        hertz,
        resample,
        averageReference,
        reject,
        segment,
        overlap,
        cleaning,
        trials);
  }

  public SignalOptions withResample(double hertz) {
    return new SignalOptions(
        low,
        high,
        order,
        notch,
        lowPass,
        hertz,
        averageReference,
        reject,
        segment,
        overlap,
        cleaning,
        trials);
  }

  public SignalOptions with(Cleaning other) {
    return new SignalOptions(
        low,
        high,
        order,
        notch,
        lowPass,
        resample,
        averageReference,
        reject,
        segment,
        overlap,
        other,
        trials);
  }

  public SignalOptions with(TrialOptions other) {
    return new SignalOptions(
        low,
        high,
        order,
        notch,
        lowPass,
        resample,
        averageReference,
        reject,
        segment,
        overlap,
        cleaning,
        other);
  }

  /** The JSON that stored digests are taken of: the first release's, and later steps if on. */
  public ObjectNode digestFields() {
    ObjectNode fields = Json.mapper().valueToTree(this);
    fields.remove(List.of("cleaning", "trials"));
    if (trials.aligned()) {
      fields.put("aligned", true);
    }
    return cleaning.key().isEmpty() ? fields : fields.put("cleaning", cleaning.key());
  }

  /**
   * The band's upper edge for a recording at {@code original}. The default band gives way to a rate
   * that cannot hold it; any other is the user's own.
   */
  public double highAt(double original) {
    double lowest = Math.min(original, rate(original));
    boolean usual = low == DEFAULT.low && high == DEFAULT.high;
    return usual && high >= lowest / 2 && lowest > high ? Math.floor(0.45 * lowest) : high;
  }

  /** The seconds of a segment of a trial in this window, or 0 if the trial is one segment. */
  public double segmentOf(Window window) {
    return window.given() && (!trials.cutsWindows() || segment >= window.to() - window.from())
        ? 0
        : segment;
  }

  /** The rate of the segments of a recording at {@code original}. */
  public double rate(double original) {
    return resample > 0 ? resample : original;
  }
}
