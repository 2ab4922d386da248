package org.topofm.feature.profile;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.topofm.core.Text;
import org.topofm.core.math.Indices;
import org.topofm.core.math.Quantiles;
import org.topofm.feature.signal.SignalOptions;

/**
 * What the signal was like that something was fitted on, so that another unit, reference or band
 * can be told from another person.
 *
 * @param recordings how many there were
 * @param rate that of their segments
 * @param channels where each one's size beside the others lay
 * @param ranges where its recordings' {@link Levels} lay, for those that the signal steps do not
 *     undo
 */
public record Likeness(
    int recordings, double rate, Map<String, Range> channels, Map<String, Range> ranges) {
  public static final Likeness UNKNOWN = new Likeness(0, 0, Map.of(), Map.of());

  private static final String AMPLITUDE = "amplitude";
  private static final String COMMON = "common signal";

  // How many decibels beyond its range a level may lie.
  private static final double AMPLITUDE_MARGIN = 12;
  private static final double COMMON_MARGIN = 8;
  private static final double CHANNEL_MARGIN = 3;
  private static final double BAND_MARGIN = 12;

  /** The median of several recordings varies less, so it has this share of a margin. */
  private static final double OF_A_MEDIAN = 0.1;

  private static final int FEWEST_FOR_A_MEDIAN = 5;

  /** The ranges of fewer recordings are too rough for so narrow a margin. */
  private static final int FEWEST_FITTED = 20;

  /** One recording's levels, of the named channels. */
  public record Sample(List<String> channels, Levels levels) {}

  /** The 5th, 50th and 95th percentile over recordings. */
  public record Range(double low, double middle, double high) {
    static Range of(double[] values) {
      return new Range(
          Quantiles.of(values, 0.05), Quantiles.of(values, 0.5), Quantiles.of(values, 0.95));
    }

    /** -1 or 1 if a value lies further below or above than the margin; else 0. */
    int side(double value, double margin) {
      return value < low - margin ? -1 : value > high + margin ? 1 : 0;
    }
  }

  /** That of some recordings, which go through these signal steps and then have this rate. */
  public static Likeness of(List<Sample> recordings, SignalOptions signal, double rate) {
    Map<String, List<Double>> sizes = new TreeMap<>();
    for (Sample sample : recordings) {
      for (int c = 0; c < sample.channels.size(); c++) {
        sizes
            .computeIfAbsent(sample.channels.get(c), name -> new ArrayList<>())
            .add(sample.levels.channels()[c]);
      }
    }
    Likeness likeness = new Likeness(recordings.size(), rate, new TreeMap<>(), new TreeMap<>());
    sizes.forEach(
        (name, all) ->
            likeness.channels.put(
                name, Range.of(all.stream().mapToDouble(size -> size).toArray())));
    BiConsumer<String, ToDoubleFunction<Sample>> keep =
        (name, level) -> {
          double[] values =
              recordings.stream().mapToDouble(level).filter(Double::isFinite).toArray();
          if (values.length > 0) {
            likeness.ranges.put(name, Range.of(values));
          }
        };
    if (!signal.trials().aligned()) {
      keep.accept(AMPLITUDE, sample -> sample.levels.amplitude());
    }
    if (!signal.averageReference()) {
      keep.accept(COMMON, sample -> sample.levels.common());
    }
    for (int b :
        Indices.where(Levels.BANDS.size(), band -> passes(signal, Levels.BANDS.get(band), rate))) {
      keep.accept(name(b), sample -> sample.levels.bands()[b]);
    }
    return likeness;
  }

  private static boolean passes(SignalOptions signal, List<Double> band, double rate) {
    return band.get(0) >= signal.low()
        && DoubleStream.of(signal.high(), signal.lowPass(), rate / 2)
            .allMatch(edge -> edge == 0 || band.get(1) <= edge);
  }

  private static String name(int band) {
    return Text.number(Levels.BANDS.get(band).get(0))
        + "-"
        + Text.number(Levels.BANDS.get(band).get(1))
        + " Hz";
  }

  /** How a recording differs, each in words that follow "has". */
  public List<String> differences(Sample sample) {
    Levels levels = sample.levels;
    List<String> found = new ArrayList<>();
    int louder = side(AMPLITUDE, levels.amplitude(), AMPLITUDE_MARGIN);
    if (louder != 0) {
      long digits =
          Math.max(
              1,
              Math.round(
                  Math.abs(levels.amplitude() - requireNonNull(ranges.get(AMPLITUDE)).middle)
                      / 20));
      found.add(
          Text.format(
              "an amplitude about %,.0f times %s, as in another unit",
              Math.pow(10, (double) digits), louder > 0 ? "larger" : "smaller"));
    }
    reference(sample, 1).ifPresent(found::add);
    for (int side : new int[] {-1, 1}) {
      int[] bands =
          Indices.where(
              Levels.BANDS.size(), b -> side(name(b), levels.bands()[b], BAND_MARGIN) == side);
      if (bands.length > 0) {
        found.add(
            Text.format(
                "far %s power at %s, as if filtered to a %s band",
                side > 0 ? "more" : "less",
                name(bands[0]) + (bands.length > 1 ? " and in other bands" : ""),
                side > 0 ? "wider" : "narrower"));
      }
    }
    return found;
  }

  /**
   * Another reference that hides in single recordings, as people differ as much, but shows in the
   * median of several.
   */
  public Optional<String> sharedDifference(List<Sample> all) {
    List<Sample> alike =
        all.stream().filter(sample -> sample.channels.equals(all.get(0).channels)).toList();
    if (alike.size() < FEWEST_FOR_A_MEDIAN || recordings < FEWEST_FITTED) {
      return Optional.empty();
    }
    double common =
        Quantiles.of(alike.stream().mapToDouble(sample -> sample.levels.common()).toArray(), 0.5);
    double[] sizes =
        Quantiles.medians(alike.stream().map(sample -> sample.levels.channels()).toList());
    return reference(
        new Sample(alike.get(0).channels, new Levels(Double.NaN, common, new double[0], sizes)),
        OF_A_MEDIAN);
  }

  private Optional<String> reference(Sample sample, double shareOfMargin) {
    int common = side(COMMON, sample.levels.common(), shareOfMargin * COMMON_MARGIN);
    if (common != 0) {
      return Optional.of(
          (common > 0 ? "more" : "less")
              + " signal that all channels share, as under another reference");
    }
    int[] odd =
        Indices.where(
            sample.channels.size(),
            c ->
                Optional.ofNullable(channels.get(sample.channels.get(c)))
                    .filter(
                        range ->
                            range.side(sample.levels.channels()[c], shareOfMargin * CHANNEL_MARGIN)
                                != 0)
                    .isPresent());
    // One or two odd channels are bad electrodes.
    return ranges.containsKey(COMMON) && odd.length >= Math.max(3, sample.channels.size() / 6)
        ? Optional.of(
            "other sizes from channel to channel, as under another reference or channel order")
        : Optional.empty();
  }

  private int side(String level, double value, double margin) {
    return Optional.ofNullable(ranges.get(level)).map(range -> range.side(value, margin)).orElse(0);
  }
}
