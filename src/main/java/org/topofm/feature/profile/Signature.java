package org.topofm.feature.profile;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.topofm.core.math.Indices;
import org.topofm.core.math.Quantiles;
import org.topofm.input.recording.Recording;

/**
 * What sets one person's EEG apart from another's, whatever features a study uses: each channel's
 * power in five bands, and each pair's correlation in two.
 */
public final class Signature {
  private static final int MOST_CHANNELS = 19;
  private static final int MOST_WINDOWS = 120;
  private static final int FEWEST_WINDOWS = 4;

  /** In hertz, which are the bins of windows of one second. */
  private static final int[] POWER_EDGES = {1, 4, 8, 13, 30, 45};

  private static final int[] CORRELATION_EDGES = {4, 13, 30};

  private Signature() {}

  /** That of the recording's first half and that of its second; none if it is too short. */
  public static double[][] ofHalves(Recording recording, int[] channels) {
    int size = (int) Math.round(recording.header().rate());
    int windows = size < 8 ? 0 : recording.header().samples() / size / 2;
    double[][] halves = new double[2][];
    for (int half = 0; half < 2; half++) {
      List<double[][]> spectra = new ArrayList<>();
      for (int w :
          Indices.evenly(
              IntStream.range(half * windows, (half + 1) * windows).toArray(), MOST_WINDOWS)) {
        double[][] x =
            recording.samples().read(Indices.evenly(channels, MOST_CHANNELS), w * size, size);
        if (Stream.of(x).flatMapToDouble(Arrays::stream).allMatch(Double::isFinite)) {
          spectra.add(Stream.of(x).map(Nuisance::spectrum).toArray(double[][]::new));
        }
      }
      if (spectra.size() < FEWEST_WINDOWS) {
        return new double[0][];
      }
      halves[half] = of(spectra);
    }
    return halves;
  }

  /** Powers are medians over the windows, so that a blink does not change who someone is. */
  private static double[] of(List<double[][]> spectra) {
    DoubleStream.Builder values = DoubleStream.builder();
    int channels = spectra.get(0).length;
    for (int a = 0; a < channels; a++) {
      for (int band = 1; band < POWER_EDGES.length; band++) {
        values.add(Math.log(1e-30 + Quantiles.of(products(spectra, a, a, POWER_EDGES, band), 0.5)));
      }
    }
    for (int band = 1; band < CORRELATION_EDGES.length; band++) {
      double[][] powers = new double[channels][];
      for (int a = 0; a < channels; a++) {
        powers[a] = products(spectra, a, a, CORRELATION_EDGES, band);
        for (int b = 0; b < a; b++) {
          double[] shared = products(spectra, a, b, CORRELATION_EDGES, band);
          double sum = 0;
          for (int w = 0; w < shared.length; w++) {
            sum += shared[w] / Math.sqrt(1e-60 + powers[a][w] * powers[b][w]);
          }
          values.add(sum / shared.length);
        }
      }
    }
    return values.build().toArray();
  }

  /** For each window, the real part of two channels' cross-spectrum in a band. */
  private static double[] products(List<double[][]> spectra, int a, int b, int[] edges, int band) {
    double[] sums = new double[spectra.size()];
    for (int w = 0; w < sums.length; w++) {
      double[][] window = spectra.get(w);
      for (int i = 2 * edges[band - 1]; i < Math.min(2 * edges[band], window[a].length / 2); i++) {
        sums[w] += window[a][i] * window[b][i];
      }
    }
    return sums;
  }
}
