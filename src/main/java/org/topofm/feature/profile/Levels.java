package org.topofm.feature.profile;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.topofm.core.Text;
import org.topofm.core.math.Indices;
import org.topofm.core.math.Quantiles;
import org.topofm.input.recording.Recording;
import smile.math.MathEx;

/**
 * What a raw recording's unit, reference and filters show in, all in decibels. Each is a median
 * over windows, so that an artefact moves none.
 *
 * @param amplitude the power density at 4-13 Hz, once the channels' mean is taken off
 * @param common that of the channels' mean, relative to it. An average reference leaves none.
 * @param bands that of each of the {@link #BANDS}, relative to it too; NaN where the rate does not
 *     reach
 * @param channels each channel's own at 4-13 Hz, relative to the median channel's
 */
public record Levels(double amplitude, double common, double[] bands, double[] channels) {
  /** In hertz. They leave out both mains frequencies. */
  static final List<List<Double>> BANDS =
      Stream.of(
              "0.5 1.5", "1.5 4", "13 20", "20 25", "25 30", "30 35", "35 40", "40 45", "45 48",
              "52 58", "62 80", "80 98")
          .map(edges -> Text.split(edges, " ").stream().map(Double::valueOf).toList())
          .toList();

  /** Nearly every filter keeps this band. */
  private static final List<Double> MIDDLE = List.of(4.0, 13.0);

  private static final int SECONDS = 2;
  private static final int MOST_WINDOWS = 40;

  /** Below these, a level says only that nothing is there. */
  private static final double NO_COMMON = -25;

  private static final double NO_POWER = -60;

  /** Those of some channels, as a table for the cache. It is empty if no window has a signal. */
  public static double[][] table(Recording recording, int[] channels) {
    double rate = recording.header().rate();
    int size =
        (int) Math.max(2, Math.min(recording.header().samples(), Math.round(SECONDS * rate)));
    List<double[][]> windows = new ArrayList<>();
    for (int w : Indices.evenly(recording.header().samples() / size, MOST_WINDOWS)) {
      double[][] levels = ofWindow(recording.samples().read(channels, w * size, size), rate);
      if (Double.isFinite(levels[0][0] + levels[0][1])) {
        windows.add(levels);
      }
    }
    return windows.isEmpty()
        ? new double[0][]
        : IntStream.range(0, 3)
            .mapToObj(row -> Quantiles.medians(windows.stream().map(each -> each[row]).toList()))
            .toArray(double[][]::new);
  }

  public static Optional<Levels> fromTable(double[][] table) {
    return table.length == 0
        ? Optional.empty()
        : Optional.of(new Levels(table[0][0], table[0][1], table[1], table[2]));
  }

  private static double[][] ofWindow(double[][] x, double rate) {
    List<double[]> own = Stream.of(x).map(Nuisance::spectrum).toList();
    double[] mean = MathEx.colMeans(own.toArray(double[][]::new));
    List<double[]> referred =
        x.length < 3 ? own : own.stream().map(each -> MathArrays.ebeSubtract(each, mean)).toList();
    ToDoubleFunction<List<Double>> usual =
        band ->
            Quantiles.of(
                referred.stream().mapToDouble(each -> decibels(each, band, rate)).toArray(), 0.5);
    double amplitude = usual.applyAsDouble(MIDDLE);
    double[] channels = own.stream().mapToDouble(each -> decibels(each, MIDDLE, rate)).toArray();
    double median = Quantiles.of(channels, 0.5);
    return new double[][] {
      {amplitude, Math.max(NO_COMMON, decibels(mean, MIDDLE, rate) - amplitude)},
      BANDS.stream()
          .mapToDouble(band -> Math.max(NO_POWER, usual.applyAsDouble(band) - amplitude))
          .toArray(),
      Arrays.stream(channels).map(level -> Math.max(NO_POWER, level - median)).toArray()
    };
  }

  /** The mean power density of a complex spectrum in a band. */
  private static double decibels(double[] spectrum, List<Double> band, double rate) {
    int size = spectrum.length / 2;
    int from = (int) Math.ceil(band.get(0) * size / rate);
    int count = (int) Math.ceil(band.get(1) * size / rate) - from;
    return count < 1 || band.get(1) > rate / 2
        ? Double.NaN
        : 10 * Math.log10(StatUtils.sumSq(spectrum, 2 * from, 2 * count) / (count * rate * size));
  }
}
