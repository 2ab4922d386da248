package org.topofm.input.recording.format;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import org.topofm.core.math.Indices;
import org.topofm.input.recording.Events;
import org.topofm.input.recording.RawRecording;
import org.topofm.input.recording.Samples;
import org.topofm.input.recording.table.Codes;

/** Reads events from a Status, trigger or stimulus channel. */
final class Triggers {
  private static final Pattern LABEL =
      Pattern.compile(
          "(?i)status|trig(ger)?s?|stim(ulus)?|sti ?\\d+|markers?|events?|event ?marker");

  /** Neuromag's channels that hold the sum of its single lines. */
  private static final Pattern SUM = Pattern.compile("(?i)sti ?(101|014)");

  private static final int WINDOW = 1 << 16;

  /** A line that changes more often than once in this many samples is a measurement. */
  private static final int SHORTEST_MEAN_STEP = 2;

  private Triggers() {}

  /** The channels whose labels say that they hold codes. */
  static int[] among(List<String> labels) {
    return withoutParts(
        labels, Indices.where(labels.size(), c -> LABEL.matcher(labels.get(c)).matches()));
  }

  /** Of some trigger channels, the first that sums the others up, or else all. */
  static int[] withoutParts(List<String> labels, int[] channels) {
    int[] sums =
        Arrays.stream(channels)
            .filter(c -> SUM.matcher(labels.get(c)).matches())
            .limit(1)
            .toArray();
    return sums.length > 0 ? sums : channels;
  }

  /** Has a recording read these of its channels for events. Its rate must be set. */
  static void add(RawRecording raw, int[] channels) {
    raw.triggersKnown = true;
    for (int channel : channels) {
      raw.coded.add(() -> events(raw.samples, channel, raw.length, raw.rate, -1));
    }
  }

  /** The pulses of whole numbers, of which {@code mask} picks the bits. */
  static Events events(Samples samples, int channel, int length, double rate, long mask) {
    IntFunction<String> codes =
        new IntFunction<>() {
          private double[] window = new double[0];
          private long last;
          private String text = "";

          @Override
          public String apply(int t) {
            if (t % WINDOW == 0) {
              window = samples.read(new int[] {channel}, t, Math.min(WINDOW, length - t))[0];
            }
            long code = Math.round(window[t % WINDOW]) & mask;
            text = code == last ? text : String.valueOf(code);
            last = code;
            return text;
          }
        };
    Codes line = new Codes(codes, length, rate);
    return line.changes() > length / SHORTEST_MEAN_STEP ? Events.NONE : line.pulses();
  }
}
