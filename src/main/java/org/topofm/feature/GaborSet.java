package org.topofm.feature;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.topofm.core.math.Fourier;
import org.topofm.feature.signal.Filter;

/** Statistics of the envelope behind each filter of a Gabor bank. */
final class GaborSet implements ChannelSet {
  /** The banks of 3, 4 and 5 filters: centres in hertz, then widths in samples at 128 Hz. */
  private static final double[][][] BANKS = {
    {{12.8, 25.6, 38.4}, {10, 10, 5}},
    {{12.8, 25.6, 38.4, 51.2}, {10, 10, 10, 10}},
    {{10.24, 20.48, 30.72, 40.96, 51.2}, {12, 12, 12, 12, 10}}
  };

  private final double[] centres;
  private final double[] widths;

  /** If not 0, the filters are built as if the signal had this rate. */
  private final double assumedRate;

  private final Map<Shape, double[]> spectra = new ConcurrentHashMap<>();

  private record Shape(int filter, int size, double rate) {}

  GaborSet(FeatureOptions options) {
    double[][] bank = BANKS[options.whole("gabor-filters") - 3];
    centres = bank[0];
    widths = Arrays.stream(bank[1]).map(width -> width * options.number("gabor-width")).toArray();
    assumedRate = options.numbers("gabor-rate").stream().findFirst().orElse(0.0);
  }

  @Override
  public String name() {
    return "gabor";
  }

  @Override
  public List<String> features() {
    return Series.names(
        IntStream.rangeClosed(1, centres.length).mapToObj(i -> "gabor" + i),
        List.of("entropy", "std", "skewness", "kurtosis"));
  }

  /** A filter passes two of its deviations to either side of its centre. */
  @Override
  public List<Band> reads(String feature, double rate) {
    int filter = features().indexOf(feature) / 4;
    double centre = centres[filter] * (assumedRate > 0 ? rate / assumedRate : 1);
    double reach = 128 / (Math.PI * widths[filter]);
    return List.of(new Band(Math.rint(Math.max(0, centre - reach)), Math.rint(centre + reach)));
  }

  @Override
  public String key() {
    return name() + Arrays.toString(centres) + Arrays.toString(widths) + assumedRate;
  }

  @Override
  public void check(String source, double rate, int samples) {
    ChannelSet.super.check(source, rate, samples);
    double[] smallest = BANKS[0][0];
    Filter.requireBelowNyquist(
        source,
        "the highest Gabor centre",
        centres[centres.length - 1],
        rate,
        smallest[smallest.length - 1] < rate / 2
            ? FeatureOptions.advice("gabor-filters", smallest.length)
            : "leave the gabor set out, as each of its banks needs a higher rate");
  }

  @Override
  public List<FeatureSet> parts() {
    return IntStream.range(0, centres.length)
        .<FeatureSet>mapToObj(
            filter ->
                new ChannelPart(
                    this,
                    name() + (filter + 1),
                    features().subList(4 * filter, 4 * filter + 4),
                    (x, rate) -> of(x, rate, filter, filter + 1)))
        .toList();
  }

  @Override
  public double[] of(double[] x, double rate) {
    return of(x, rate, 0, centres.length);
  }

  /** The statistics behind the filters {@code from} to {@code to - 1}. */
  private double[] of(double[] x, double rate, int from, int to) {
    int longest =
        IntStream.range(0, widths.length).map(filter -> reach(filter, rate)).max().orElseThrow();
    int size = Integer.highestOneBit(x.length + 2 * longest) * 2;
    double[] signal = Fourier.spectrum(x, size);
    double[] response = new double[2 * size];
    double[] values = new double[4 * (to - from)];
    for (int filter = from; filter < to; filter++) {
      double[] kernel = spectra.computeIfAbsent(new Shape(filter, size, rate), this::spectrum);
      for (int k = 0; k < response.length; k += 2) {
        response[k] = signal[k] * kernel[k] - signal[k + 1] * kernel[k + 1];
        response[k + 1] = signal[k] * kernel[k + 1] + signal[k + 1] * kernel[k];
      }
      Fourier.inverse(response);
      double[] envelope = Fourier.magnitudes(response, reach(filter, rate), x.length);
      Moments moments = Moments.of(envelope);
      System.arraycopy(
          new double[] {
            Series.energyEntropy(envelope),
            Math.sqrt(moments.sampleVariance()),
            moments.skewness(),
            moments.kurtosis()
          },
          0,
          values,
          4 * (filter - from),
          4);
    }
    return values;
  }

  private int reach(int filter, double rate) {
    return (int) Math.round(4 * widths[filter] * rate / 128);
  }

  private double[] spectrum(Shape shape) {
    double width = widths[shape.filter()] * shape.rate() / 128;
    int reach = reach(shape.filter(), shape.rate());
    double[] kernel = new double[2 * shape.size()];
    for (int t = -reach; t <= reach; t++) {
      double size = Math.exp(-0.5 * t * t / (width * width)) / (Math.sqrt(2 * Math.PI) * width);
      double angle =
          2
              * Math.PI
              * centres[shape.filter()]
              * t
              / (assumedRate > 0 ? assumedRate : shape.rate());
      kernel[2 * (t + reach)] = size * Math.cos(angle);
      kernel[2 * (t + reach) + 1] = size * Math.sin(angle);
    }
    Fourier.forward(kernel);
    return kernel;
  }
}
