package org.topofm.recording.table;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.topofm.core.math.Quantiles;

/**
 * What a column of times says.
 *
 * @param rate samples a second, or 0 if the column's unit is in doubt
 * @param breaks the samples that follow a jump in time
 */
public record TimeColumn(double rate, List<Integer> breaks) {
  private static final Pattern NAME =
      Pattern.compile(
          "(?:(?:elapsed|unix|rel|relative)?(?:times?|timestamps?|datetime|zeit|t|elapsed)(?:in)?)?(s|secs?|seconds?|ms|msecs?|millis|milliseconds?|us|microseconds?)?");

  public static boolean named(String name) {
    return !TextRows.key(name).isEmpty()
        && NAME.matcher(TextRows.key(name.replaceAll("[\u00b5\u03bc]", "u"))).matches();
  }

  /** Whether an unnamed column rises so evenly that it must be a time or a count. */
  public static boolean even(double[] values) {
    double step = (values[values.length - 1] - values[0]) / (values.length - 1);
    return values.length > 8
        && step > 0
        && IntStream.range(1, values.length)
            .allMatch(t -> Math.abs(values[t] - values[t - 1] - step) <= step / 2);
  }

  public static TimeColumn of(String name, double[] times) {
    double[] steps =
        IntStream.range(1, times.length).mapToDouble(t -> times[t] - times[t - 1]).toArray();
    // Rounded times step unevenly, so a jump is measured against the longer of the usual steps.
    double usual = Quantiles.of(Arrays.stream(steps).filter(step -> step > 0).toArray(), 0.9);
    IntPredicate follows = t -> steps[t] >= 0 && steps[t] <= 1.8 * usual;
    double step =
        IntStream.range(0, steps.length)
            .filter(follows)
            .mapToDouble(t -> steps[t])
            .average()
            .orElse(0);
    // A row without a time counts as a gap on both sides.
    if (!(step > 0)) {
      return new TimeColumn(0, List.of());
    }
    List<Integer> breaks =
        IntStream.range(0, steps.length).filter(follows.negate()).mapToObj(t -> t + 1).toList();
    double rate = perSecond(name, step) / step;
    double jitter =
        IntStream.range(0, steps.length)
            .filter(follows)
            .mapToDouble(t -> Math.abs(steps[t] - step))
            .max()
            .orElse(0);
    double doubt =
        1e-6 + 2 * jitter * (breaks.size() + 1) / (step * (steps.length - breaks.size()));
    return new TimeColumn(
        Math.abs(Math.rint(rate) - rate) <= doubt * rate ? Math.rint(rate) : rate, breaks);
  }

  /**
   * The column's units in a second: by its name, else whichever gives an EEG rate. A step of 1 may
   * be a mere count.
   */
  private static double perSecond(String name, double step) {
    Matcher unit = NAME.matcher(TextRows.key(name.replaceAll("[\u00b5\u03bc]", "u")));
    if (unit.matches() && unit.group(1) != null) {
      return unit.group(1).startsWith("s") ? 1 : unit.group(1).matches("us|micro.*") ? 1e6 : 1e3;
    }
    return step < 0.04 ? 1 : step > 0.15 && step < 40 && Math.abs(step - 1) > 1e-9 ? 1e3 : 0;
  }
}
