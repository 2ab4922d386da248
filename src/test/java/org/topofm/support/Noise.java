package org.topofm.support;

import java.nio.file.Path;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.commons.math3.util.MathArrays;
import org.topofm.core.math.Seeds;
import org.topofm.input.montage.Electrodes;
import smile.math.MathEx;

/** Recordings of coloured noise with a deviation of 10, as CSV files. */
public final class Noise {
  public static final int RATE = 128;

  private Noise() {}

  public static double[][] of(long seed, int channels, int seconds) {
    Random random = Seeds.random(seed);
    double[][] x = new double[channels][seconds * RATE];
    for (double[] channel : x) {
      for (int t = 1; t < channel.length; t++) {
        channel[t] = 0.9 * channel[t - 1] + 4.4 * random.nextGaussian();
      }
    }
    return x;
  }

  public static Path write(Path file, double[][] x, int rate) {
    return Writers.text(
        file,
        "# Sampling rate: "
            + rate
            + "\n"
            + String.join(",", Electrodes.CLINICAL_19.subList(0, x.length))
            + "\n"
            + Writers.lines(x, ",", false));
  }

  /** Four people of 10 seconds in each class, named by a letter and a number. */
  public static Path cohort(Path folder, long seed, String letter, String... classes) {
    for (int s = 0; s < 4 * classes.length; s++) {
      write(
          folder.resolve(classes[s % classes.length]).resolve(letter + s + ".csv"),
          of(Seeds.of(seed, s), 8, 10),
          RATE);
    }
    return folder;
  }

  public static double[][] mapped(double[][] x, UnaryOperator<double[]> change) {
    return Stream.of(x).map(change).toArray(double[][]::new);
  }

  public static double[][] averageReferenced(double[][] x) {
    double[] mean = MathEx.colMeans(x);
    return mapped(x, channel -> MathArrays.ebeSubtract(channel, mean));
  }
}
