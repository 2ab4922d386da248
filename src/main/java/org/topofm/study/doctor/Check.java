package org.topofm.study.doctor;

import java.util.Arrays;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.topofm.core.BadInputException;
import org.topofm.core.Text;

/**
 * One thing that a machine has to get right.
 *
 * @param stored the name of its right answer in {@code doctor/expected.json}
 * @param limit the largest error, as a share of the largest stored value
 */
record Check(String name, String stored, double limit, Supplier<double[]> measure) {
  /** Measures, and turns any failure into an outcome. */
  SelfTest.Outcome run(double[] expected) {
    long began = System.nanoTime();
    try {
      double[] found = measure.get();
      double error = error(found, expected);
      String detail =
          Text.format(
              "error %.0e, limit %.0e, %.1f s", error, limit, (System.nanoTime() - began) / 1e9);
      return error <= limit
          ? new SelfTest.Outcome(name, true, detail)
          : new SelfTest.Outcome(
              name,
              false,
              detail + "; found " + Arrays.stream(found).mapToObj(Text::number).toList());
    } catch (BadInputException e) {
      return new SelfTest.Outcome(name, false, String.valueOf(e.getMessage()));
    } catch (RuntimeException | LinkageError e) {
      return new SelfTest.Outcome(name, false, ExceptionUtils.getRootCauseMessage(e));
    }
  }

  /** NaN if any value is. */
  private static double error(double[] found, double[] expected) {
    if (found.length != expected.length) {
      return Double.NaN;
    }
    double worst =
        IntStream.range(0, found.length)
            .mapToDouble(i -> Math.abs(found[i] - expected[i]))
            .max()
            .orElseThrow();
    return worst / Arrays.stream(expected).map(Math::abs).max().orElseThrow();
  }
}
