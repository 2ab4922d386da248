package org.topofm.map.topomap;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.topofm.core.BadInputException;
import org.topofm.core.Text;

/**
 * What z-scaling fits: each feature's mean and deviation at each electrode, over segments. No label
 * enters them.
 */
public record Norms(Map<String, Map<String, Norm>> features) {
  public static final Norms NONE = new Norms(Map.of());

  /** These span orders of magnitude, so their logarithms are scaled. */
  private static final Set<String> LOGARITHMIC = Set.of("activity", "peak-to-peak", "kurtosis");

  /** How many deviations lie between the first colour and the last. */
  private static final double SPAN = 5;

  /** One feature at one electrode. With {@code log}, of its natural logarithm. */
  public record Norm(double mean, double deviation, boolean log) {
    /** 0.5 + z / 5, held within 0 to 1. */
    double scale(double value) {
      double z = deviation > 0 ? ((log ? logarithm(value) : value) - mean) / deviation : 0;
      return Math.max(0, Math.min(1, 0.5 + z / SPAN));
    }
  }

  /** Gathers segments one by one. */
  public static final class Fitter {
    private final List<String> channels;
    private final Map<String, List<SummaryStatistics>> seen = new TreeMap<>();

    public Fitter(List<String> channels) {
      this.channels = channels;
    }

    /** Adds one segment's values of a feature, one a channel. */
    public void add(String feature, double[] row) {
      List<SummaryStatistics> byChannel =
          seen.computeIfAbsent(
              feature, name -> Stream.generate(SummaryStatistics::new).limit(row.length).toList());
      boolean log = LOGARITHMIC.contains(feature);
      for (int c = 0; c < row.length; c++) {
        byChannel.get(c).addValue(log ? logarithm(row[c]) : row[c]);
      }
    }

    public Norms norms() {
      Map<String, Map<String, Norm>> all = new TreeMap<>();
      seen.forEach(
          (feature, byChannel) -> {
            Map<String, Norm> norms = all.computeIfAbsent(feature, name -> new TreeMap<>());
            for (int c = 0; c < byChannel.size(); c++) {
              double deviation = Math.sqrt(byChannel.get(c).getPopulationVariance());
              norms.put(
                  channels.get(c),
                  new Norm(byChannel.get(c).getMean(), deviation, LOGARITHMIC.contains(feature)));
            }
          });
      return new Norms(all);
    }
  }

  /** Whether a feature is averaged as its logarithm. */
  public static boolean logarithmic(String feature) {
    return LOGARITHMIC.contains(feature);
  }

  /** Refuses norms that lack one of these features at one of these channels. */
  void require(List<String> wanted, List<String> channels) {
    for (String feature : wanted) {
      List<String> missing =
          channels.stream()
              .filter(Predicate.not(features.getOrDefault(feature, Map.of())::containsKey))
              .toList();
      if (!missing.isEmpty()) {
        throw new BadInputException(
            "the norms",
            "they lack " + feature + " at " + Text.some(missing),
            "leave those out, or fit other norms: with --norms none, or maps: {norms: none} in a"
                + " config");
      }
    }
  }

  /** Scales rows of one value a channel. An empty row stays empty. */
  double[][] scale(String feature, List<String> channels, double[][] rows) {
    List<Norm> byChannel =
        channels.stream().map(requireNonNull(features.get(feature))::get).toList();
    double[][] scaled = new double[rows.length][];
    for (int s = 0; s < rows.length; s++) {
      double[] row = rows[s];
      scaled[s] =
          IntStream.range(0, row.length).mapToDouble(c -> byChannel.get(c).scale(row[c])).toArray();
    }
    return scaled;
  }

  /** JSON may hold null or a negative number anywhere. */
  public boolean whole() {
    Predicate<Norm> sound =
        norm -> norm != null && Double.isFinite(norm.mean + norm.deviation) && norm.deviation >= 0;
    return features != null
        && !features.isEmpty()
        && features.values().stream()
            .allMatch(
                byChannel -> byChannel != null && byChannel.values().stream().allMatch(sound));
  }

  public static double logarithm(double value) {
    return Math.log(Math.max(Float.MIN_NORMAL, value));
  }
}
