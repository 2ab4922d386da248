package org.topofm.input.recording;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * One channel's level and quality over a whole recording.
 *
 * @param missing samples that are NaN or infinite
 * @param clipped the share of the samples that sit on the channel's extremes, if those are an
 *     amplifier's limits; else 0
 */
public record ChannelSummary(double mean, double std, long missing, boolean flat, double clipped) {
  /** No brain holds a channel at its extreme for this many seconds. */
  private static final double STUCK = 0.25;

  /** Summarises the listed channels in one pass. */
  public static List<ChannelSummary> of(Recording recording, int[] channels) {
    List<Sums> sums = Stream.generate(Sums::new).limit(channels.length).toList();
    recording.scan(
        channels,
        window -> {
          for (int c = 0; c < window.length; c++) {
            sums.get(c).add(window[c]);
          }
        });
    return sums.stream().map(each -> each.summary(recording.header().rate())).toList();
  }

  private static final class Sums {
    private double origin = Double.NaN;
    private double sum;
    private double squares;
    private final Extreme low = new Extreme();
    private final Extreme high = new Extreme();
    private long missing;
    private long seen;

    void add(double[] values) {
      // Sums are taken about the first value, so a large offset costs no precision.
      if (Double.isNaN(origin)) {
        origin = Arrays.stream(values).filter(Double::isFinite).findFirst().orElse(Double.NaN);
      }
      double partSum = 0;
      double partSquares = 0;
      for (int t = 0; t < values.length; t++) {
        double value = values[t];
        if (!(-value < low.value && value < high.value) && !extreme(value, seen + t)) {
          continue;
        }
        partSum += value - origin;
        partSquares += (value - origin) * (value - origin);
      }
      sum += partSum;
      squares += partSquares;
      seen += values.length;
    }

    /** Counts a value on or beyond the extremes so far; false if it is not finite. */
    private boolean extreme(double value, long sample) {
      if (!Double.isFinite(value)) {
        missing++;
        return false;
      }
      low.add(-value, sample);
      high.add(value, sample);
      return true;
    }

    /**
     * A channel is clipped if 1% of its samples are on its extremes, some side by side, or if it is
     * stuck on one.
     */
    ChannelSummary summary(double rate) {
      long count = seen - missing;
      double shift = sum / count;
      boolean flat = !(high.value > -low.value);
      long limited = low.count + high.count;
      long longest = Math.max(low.longest, high.longest);
      boolean clipped =
          !flat
              && limited >= 10
              && (longest >= STUCK * rate || (longest > 1 && limited >= count / 100));
      return new ChannelSummary(
          origin + shift,
          Math.sqrt(Math.max(0, squares / count - shift * shift)),
          missing,
          flat,
          clipped ? (double) limited / count : 0);
    }
  }

  /** The greatest value so far, how many samples have it, and the most of them in a row. */
  private static final class Extreme {
    double value = Double.NEGATIVE_INFINITY;
    long count;
    long longest;
    private long run;
    private long last;

    void add(double next, long sample) {
      if (next > value) {
        value = next;
        count = 0;
        longest = 0;
        run = 0;
      }
      if (next == value) {
        run = sample == last + 1 ? run + 1 : 1;
        last = sample;
        count++;
        longest = Math.max(longest, run);
      }
    }
  }
}
