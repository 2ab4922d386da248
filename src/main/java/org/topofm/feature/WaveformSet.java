package org.topofm.feature;

import java.util.List;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.topofm.core.BadInputException;
import org.topofm.core.Text;
import org.topofm.core.Workers;
import org.topofm.feature.signal.Stretch;

/**
 * The time course of an evoked response: the mean amplitude in equal bins after a baseline, less
 * that of the baseline. A segment without one is measured from its own mean.
 *
 * @param baseline in seconds from the segment's start; if empty, whatever precedes the onset
 */
record WaveformSet(int bins, Optional<Double> baseline) implements ChannelSet {
  WaveformSet(FeatureOptions options) {
    this(options.whole("waveform-bins"), options.numbers("waveform-baseline").stream().findFirst());
  }

  @Override
  public String name() {
    return "waveform";
  }

  @Override
  public List<String> features() {
    return IntStream.rangeClosed(1, bins).mapToObj(bin -> name() + "-" + bin).toList();
  }

  @Override
  public String key() {
    return name() + " " + bins + baseline.map(seconds -> " after " + seconds).orElse("");
  }

  @Override
  public void check(String source, double rate, int samples) {
    if (samples - before(rate) < bins) {
      throw new BadInputException(
          source,
          Text.format(
              "segments of %d samples are too short for the waveform's baseline and %d bins",
              samples, bins),
          "use a longer window, a shorter waveform-baseline or fewer waveform-bins");
    }
  }

  @Override
  public double[][] compute(Stretch block, Workers workers) {
    return baseline.isPresent()
        ? ChannelSet.super.compute(block, workers)
        : new WaveformSet(bins, Optional.of(block.lead() / block.rate())).compute(block, workers);
  }

  @Override
  public double[] of(double[] x, double rate) {
    int start = before(rate);
    double level = StatUtils.mean(x, 0, start > 0 ? start : x.length);
    IntUnaryOperator edge = bin -> start + (int) ((long) (x.length - start) * bin / bins);
    return IntStream.range(0, bins)
        .mapToDouble(
            bin ->
                StatUtils.mean(
                        x, edge.applyAsInt(bin), edge.applyAsInt(bin + 1) - edge.applyAsInt(bin))
                    - level)
        .toArray();
  }

  private int before(double rate) {
    return (int) Math.round(baseline.orElse(0.0) * rate);
  }
}
