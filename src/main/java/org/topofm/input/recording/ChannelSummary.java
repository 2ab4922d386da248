package org.topofm.input.recording;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * One channel's level and quality over a whole recording.
 *
 * @param missing samples that are NaN or infinite
 * @param clipped whether at least 1% of the samples, and 10 or more, sit on the channel's extremes
 */
public record ChannelSummary(double mean, double std, long missing, boolean flat, boolean clipped) {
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
    return sums.stream().map(Sums::summary).toList();
  }

  private static final class Sums {
    private double origin = Double.NaN;
    private double sum;
    private double squares;
    private double low = Double.POSITIVE_INFINITY;
    private double high = Double.NEGATIVE_INFINITY;
    private long atLow;
    private long atHigh;
    private long missing;
    private long seen;

    void add(double[] values) {
      // Sums are taken about the first value, so a large offset costs no precision.
      if (Double.isNaN(origin)) {
        origin = Arrays.stream(values).filter(Double::isFinite).findFirst().orElse(Double.NaN);
      }
      double partSum = 0;
      double partSquares = 0;
      for (double value : values) {
        if (!(value > low && value < high) && !extreme(value)) {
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
    private boolean extreme(double value) {
      if (!Double.isFinite(value)) {
        missing++;
        return false;
      }
      if (value <= low) {
        atLow = value < low ? 1 : atLow + 1;
        low = value;
      }
      if (value >= high) {
        atHigh = value > high ? 1 : atHigh + 1;
        high = value;
      }
      return true;
    }

    ChannelSummary summary() {
      long count = seen - missing;
      double shift = sum / count;
      boolean flat = !(high > low);
      return new ChannelSummary(
          origin + shift,
          Math.sqrt(Math.max(0, squares / count - shift * shift)),
          missing,
          flat,
          !flat && atLow + atHigh >= Math.max(10, count / 100));
    }
  }
}
