package org.topofm.feature.signal;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.topofm.core.BadInputException;
import org.topofm.core.Names;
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
  public static final SignalOptions DEFAULT =
      new SignalOptions(0.5, 50, 4, 0, 0, 0, false, 0, 5, 0, Cleaning.NONE, TrialOptions.DEFAULT);

  public Builder toBuilder() {
    return new Builder(this);
  }

  public SignalOptions withResample(double hertz) {
    Builder other = toBuilder();
    other.resample = hertz;
    return other.build();
  }

  public SignalOptions with(Cleaning steps) {
    Builder other = toBuilder();
    other.cleaning = steps;
    return other.build();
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

  public boolean usualBand() {
    return low == DEFAULT.low && high == DEFAULT.high;
  }

  /**
   * The band's upper edge for a recording at {@code original}. The default band gives way to a rate
   * that cannot hold it; any other is the user's own.
   */
  public double highAt(double original) {
    double lowest = Math.min(original, rate(original));
    return usualBand() && high >= lowest / 2 && lowest > high ? Math.floor(0.45 * lowest) : high;
  }

  /** The seconds of a segment of a trial in this window, or 0 if the trial is one segment. */
  public double segmentOf(Window window) {
    return window.given() && (!trials.cutsWindows() || segment >= window.to() - window.from())
        ? 0
        : segment;
  }

  /**
   * The seconds before the onset that each segment of this window holds; 0 unless it spans the
   * onset whole.
   */
  public double leadOf(Window window) {
    return segmentOf(window) == 0 && window.to() > 0 ? Math.max(0, -window.from()) : 0;
  }

  /** The rate of the segments of a recording at {@code original}. */
  public double rate(double original) {
    return resample > 0 ? resample : original;
  }

  /** Some options while they are being changed. Its methods take a setting as a user writes it. */
  public static final class Builder {
    public double low;
    public double high;
    public int order;
    public double notch;
    public double lowPass;
    public double resample;
    public boolean averageReference;
    public double reject;
    public double overlap;
    public Cleaning cleaning;
    private double segment;
    private boolean cutsWindows;
    private boolean aligned;

    private Builder(SignalOptions start) {
      low = start.low;
      high = start.high;
      order = start.order;
      notch = start.notch;
      lowPass = start.lowPass;
      resample = start.resample;
      averageReference = start.averageReference;
      reject = start.reject;
      overlap = start.overlap;
      cleaning = start.cleaning;
      segment = start.segment;
      cutsWindows = start.trials.cutsWindows();
      aligned = start.trials.aligned();
    }

    /** Such as {@code 0.5-50}, or {@code none}. */
    public Builder band(Object where, String text) {
      Matcher edges =
          Pattern.compile("(\\d*\\.?\\d+)\\s*[-\u2013]\\s*(\\d*\\.?\\d+)").matcher(text.strip());
      low = edges.matches() ? Double.parseDouble(edges.group(1)) : 0;
      high = edges.matches() ? Double.parseDouble(edges.group(2)) : 0;
      if (low >= high && !text.equalsIgnoreCase("none")) {
        throw new BadInputException(
            where,
            "'" + text + "' is not a band",
            "write the lower and then the upper edge in Hz, such as 0.5-50, or none");
      }
      return this;
    }

    /** Seconds, or {@code whole}. From then on, a longer window is cut up. */
    public Builder segment(Object where, String text) {
      segment = text.matches("\\d*\\.?\\d+") ? Double.parseDouble(text) : 0;
      cutsWindows = true;
      if (segment == 0 && !text.equalsIgnoreCase("whole")) {
        throw new BadInputException(
            where, "'" + text + "' is not a segment length", "give seconds above 0, or whole");
      }
      return this;
    }

    /** {@code subject} or {@code none}. */
    public Builder align(Object where, String what) {
      aligned =
          Names.require(where, "alignment", what, List.of("subject", "none")).equals("subject");
      return this;
    }

    public SignalOptions build() {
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
          new TrialOptions(cutsWindows, aligned));
    }
  }
}
