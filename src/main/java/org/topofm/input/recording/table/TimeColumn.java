package org.topofm.input.recording.table;

import java.util.Arrays;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.topofm.core.math.Indices;
import org.topofm.core.math.Quantiles;

/**
 * What a column of times says.
 *
 * @param rate samples a second, or 0 if the column's unit is in doubt
 * @param pauses the samples that follow a jump in time, each with how many are missing before it
 */
public record TimeColumn(double rate, SortedMap<Integer, Double> pauses) {
  public static final TimeColumn NONE = new TimeColumn(0, Collections.emptySortedMap());
  private static final Pattern NAME =
      Pattern.compile(
          "(?:(?:elapsed|unix|rel|relative|original)?(?:times?|timestamps?|datetime|zeit|t|elapsed)(?:in)?)?(s|secs?|seconds?|ms|msecs?|millis|milliseconds?|us|microseconds?)?");

  /** Stamps come in packets if they jump more often than once in this many samples. */
  private static final int PACKET = 128;

  public static boolean named(String name) {
    return !TextRows.key(name).isEmpty() && unit(name).matches();
  }

  /** Whether an unnamed column rises so evenly that it must be a time or a count. */
  public static boolean even(double[] values) {
    double step = (values[values.length - 1] - values[0]) / (values.length - 1);
    return values.length > 8
        && step > 0
        && IntStream.range(1, values.length)
            .allMatch(t -> Math.abs(values[t] - values[t - 1] - step) <= step / 2);
  }

  public static TimeColumn of(String name, double[] stamps) {
    double[] times = bridged(stamps);
    double[] steps =
        IntStream.range(1, times.length).mapToDouble(t -> times[t] - times[t - 1]).toArray();
    // Rounded times step unevenly, so a jump is measured against the longer of the usual steps.
    double usual = Quantiles.of(Arrays.stream(steps).filter(step -> step > 0).toArray(), 0.9);
    int[] jumps = Indices.where(steps.length, t -> !(steps[t] >= 0 && steps[t] <= 1.8 * usual));
    double plain = stepBetween(steps, jumps);
    double overall = longRunStep(times);
    double typicalJump =
        Quantiles.of(Arrays.stream(jumps).mapToDouble(t -> Math.abs(steps[t])).toArray(), 0.5);
    boolean packets =
        jumps.length > 3
            && jumps.length > steps.length / PACKET / 2
            && typicalJump < 0.6 * perSecond(name, overall);
    double guess = packets ? overall : plain;
    if (!(guess > 0)) {
      return NONE;
    }
    int[] gaps = Arrays.stream(jumps).filter(t -> lasts(times, t + 1, guess)).toArray();
    double step = stepBetween(steps, gaps);
    double jitter =
        Arrays.stream(without(steps, gaps)).map(each -> Math.abs(each - step)).max().orElse(0);
    double doubt = 1e-6 + 2 * jitter * (gaps.length + 1) / (step * (steps.length - gaps.length));
    double rate = perSecond(name, step) / (jitter > step ? fittedStep(times, gaps) : step);
    SortedMap<Integer, Double> pauses = new TreeMap<>();
    Arrays.stream(gaps).forEach(t -> pauses.put(t + 1, Math.rint(steps[t] / step) - 1));
    return new TimeColumn(
        Math.abs(Math.rint(rate) - rate) <= doubt * rate ? Math.rint(rate) : rate, pauses);
  }

  /** A row without a stamp lies evenly between its neighbours. */
  private static double[] bridged(double[] stamps) {
    int[] known = Indices.where(stamps.length, t -> Double.isFinite(stamps[t]));
    double[] times = stamps.clone();
    for (int t = 0; t < times.length && known.length > 1; t++) {
      if (!Double.isFinite(times[t])) {
        int next = Math.max(1, Math.min(known.length - 1, -1 - Arrays.binarySearch(known, t)));
        int a = known[next - 1];
        int b = known[next];
        times[t] = stamps[a] + (stamps[b] - stamps[a]) * (t - a) / (b - a);
      }
    }
    return times;
  }

  /**
   * Whether the clock stays off after a jump. A late packet is followed by early ones, so the
   * stamps on its two sides overlap once each is set against its sample's number.
   */
  private static boolean lasts(double[] times, int at, double step) {
    DoubleSummaryStatistics before =
        IntStream.range(Math.max(0, at - 2 * PACKET), at)
            .mapToDouble(t -> times[t] - (t - at) * step)
            .summaryStatistics();
    DoubleSummaryStatistics after =
        IntStream.range(at, Math.min(times.length, at + 2 * PACKET))
            .mapToDouble(t -> times[t] - (t - at) * step)
            .summaryStatistics();
    return after.getMin() - before.getMax() > step / 4
        || before.getMin() - after.getMax() > step / 4;
  }

  private static double stepBetween(double[] steps, int[] jumps) {
    return Arrays.stream(without(steps, jumps)).average().orElse(0);
  }

  private static double[] without(double[] steps, int[] jumps) {
    return IntStream.range(0, steps.length)
        .filter(t -> Arrays.binarySearch(jumps, t) < 0)
        .mapToDouble(t -> steps[t])
        .toArray();
  }

  /** The median step over spans of several packets, which a few true gaps do not move. */
  private static double longRunStep(double[] times) {
    int lag = Math.max(1, Math.min(8 * PACKET, times.length / 4));
    return Quantiles.of(
        IntStream.range(lag, times.length)
            .mapToDouble(t -> (times[t] - times[t - lag]) / lag)
            .toArray(),
        0.5);
  }

  /** The least-squares step of the longest unbroken run. */
  private static double fittedStep(double[] times, int[] gaps) {
    int[] edges =
        IntStream.concat(IntStream.of(0, times.length), Arrays.stream(gaps).map(t -> t + 1))
            .sorted()
            .toArray();
    int run = Indices.ofLargest(edges.length - 1, r -> edges[r + 1] - edges[r]);
    SimpleRegression line = new SimpleRegression();
    IntStream.range(edges[run], edges[run + 1]).forEach(t -> line.addData(t, times[t] - times[0]));
    return line.getSlope();
  }

  /**
   * The column's units in a second: by its name, else whichever gives an EEG rate. A step of 1 may
   * be a mere count.
   */
  private static double perSecond(String name, double step) {
    Matcher unit = unit(name);
    if (unit.matches() && unit.group(1) != null) {
      return unit.group(1).startsWith("s") ? 1 : unit.group(1).matches("us|micro.*") ? 1e6 : 1e3;
    }
    return step < 0.04 ? 1 : step > 0.15 && step < 40 && Math.abs(step - 1) > 1e-9 ? 1e3 : 0;
  }

  private static Matcher unit(String name) {
    return NAME.matcher(TextRows.key(name.replaceAll("[\u00b5\u03bc]", "u")));
  }
}
