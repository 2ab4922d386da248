package org.topofm.feature.profile;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.topofm.core.math.Fourier;
import org.topofm.core.math.Indices;
import org.topofm.core.math.Quantiles;
import org.topofm.feature.signal.BadChannels;
import org.topofm.feature.signal.ChannelFault;
import org.topofm.input.recording.Header;
import org.topofm.input.recording.Recording;

/**
 * A look at a raw recording's quality, in windows of two seconds that are spread through it.
 *
 * @param decibels the power density at each half hertz from 0, as the mean over the sound channels
 * @param channels in the order of the channels that were asked for
 * @param worst the second at which the window with the most faults starts
 */
public record Survey(double[] decibels, List<Faults> channels, double worst, boolean inMicrovolts) {
  public static final double BIN_HERTZ = 0.5;
  private static final double HIGHEST_HERTZ = 100;
  private static final int MOST_WINDOWS = 150;

  /** A noisy window's deviation at 1-40 Hz is this many times the recording's median. */
  private static final double NOISY = 5;

  /**
   * One channel's.
   *
   * @param fault what {@link BadChannels} makes of it as a whole
   * @param flat the share of windows in which it is constant or has missing samples
   * @param noisy the share in which it is far larger than the recording usually is
   */
  public record Faults(ChannelFault fault, double flat, double noisy) {
    /** Whether the channel is faulty at least half the time. */
    public boolean lasting() {
      return fault != ChannelFault.NONE || flat + noisy >= 0.5;
    }
  }

  public static Survey of(Recording recording, int[] channels) {
    Header header = recording.header();
    int size = (int) Math.max(2, Math.round(header.rate() / BIN_HERTZ));
    int[] windows = Indices.evenly(header.samples() / size, MOST_WINDOWS);
    int bins = windows.length == 0 ? 0 : (int) Math.min(size / 2.0, HIGHEST_HERTZ / BIN_HERTZ + 1);
    double[][] power = new double[channels.length][bins];
    double[][] sizes = new double[channels.length][windows.length];
    for (int w = 0; w < windows.length; w++) {
      double[][] window = recording.samples().read(channels, windows[w] * size, size);
      for (int c = 0; c < channels.length; c++) {
        sizes[c][w] = add(window[c], header.rate(), power[c]);
      }
    }
    double usual =
        Quantiles.of(
            Stream.of(sizes).flatMapToDouble(Arrays::stream).filter(each -> each > 0).toArray(),
            0.5);
    ChannelFault[] found = BadChannels.find(recording, channels);
    List<Faults> faults = new ArrayList<>();
    for (double[] ofChannel : sizes) {
      faults.add(
          new Faults(
              found[faults.size()],
              share(ofChannel, each -> each == 0),
              share(ofChannel, each -> each > NOISY * usual)));
    }
    IntToDoubleFunction badness =
        w ->
            Stream.of(sizes)
                .mapToDouble(ofChannel -> ofChannel[w] == 0 ? NOISY * usual : ofChannel[w])
                .sum();
    double worst =
        windows.length == 0
            ? 0
            : windows[Indices.ofLargest(windows.length, badness)] * size / header.rate();
    return new Survey(
        decibels(power, faults, windows.length), faults, worst, recording.inMicrovolts());
  }

  /**
   * Adds a window's density to {@code power}, and returns its deviation at 1-40 Hz; 0 if it is
   * flat.
   */
  private static double add(double[] x, double rate, double[] power) {
    if (!Arrays.stream(x).allMatch(Double::isFinite) || StatUtils.max(x) == StatUtils.min(x)) {
      return 0;
    }
    double[] sizes = Fourier.magnitudes(Nuisance.spectrum(x), 0, power.length);
    double inBand = Double.MIN_NORMAL;
    for (int k = 0; k < power.length; k++) {
      // One side of the spectrum, under a taper whose mean square is 1.5.
      double density = 2 * sizes[k] * sizes[k] / (1.5 * x.length * rate);
      power[k] += density;
      inBand += k * BIN_HERTZ >= 1 && k * BIN_HERTZ <= 40 ? density * BIN_HERTZ : 0;
    }
    return Math.sqrt(inBand);
  }

  private static double[] decibels(double[][] power, List<Faults> faults, int windows) {
    int[] sound =
        Indices.where(
            power.length,
            c -> faults.get(c).fault() == ChannelFault.NONE && faults.get(c).flat() < 1);
    double[] mean = new double[sound.length == 0 ? 0 : power[0].length];
    for (int c : sound) {
      for (int k = 0; k < mean.length; k++) {
        mean[k] +=
            10
                * Math.log10(1e-30 + power[c][k] / (windows * (1 - faults.get(c).flat())))
                / sound.length;
      }
    }
    return mean;
  }

  private static double share(double[] values, DoublePredicate test) {
    return (double) Arrays.stream(values).filter(test).count() / Math.max(1, values.length);
  }

  /** As a table for the cache. */
  public double[][] table() {
    Stream<double[]> rows =
        channels.stream()
            .map(each -> new double[] {each.fault().code(), each.flat(), each.noisy()});
    return Stream.concat(Stream.of(decibels, new double[] {worst, inMicrovolts ? 1 : 0}), rows)
        .toArray(double[][]::new);
  }

  public static Survey fromTable(double[][] table) {
    List<Faults> channels =
        Stream.of(table)
            .skip(2)
            .map(row -> new Faults(ChannelFault.of(row[0]), row[1], row[2]))
            .toList();
    return new Survey(table[0], channels, table[1][0], table[1][1] == 1);
  }
}
