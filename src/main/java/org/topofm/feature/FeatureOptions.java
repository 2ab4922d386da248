package org.topofm.feature;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.topofm.core.BadInputException;
import org.topofm.core.Names;
import org.topofm.core.Text;
import org.topofm.feature.signal.SignalOptions;

/**
 * The settings of the feature sets, by config key. Only those that differ from {@link #DEFAULTS}
 * are held. Each value is a list of numbers, and a band is two of them.
 */
public record FeatureOptions(Map<String, List<Double>> changed) {
  public static final FeatureOptions DEFAULT = new FeatureOptions(Map.of());

  private static final List<Double> FIVE_BANDS =
      List.of(1.0, 4.0, 4.0, 8.0, 8.0, 13.0, 13.0, 30.0, 30.0, 45.0);

  public static final Map<String, List<Double>> DEFAULTS =
      new TreeMap<>(
          Map.ofEntries(
              Map.entry("lyapunov-dimension", List.of(10.0)),
              Map.entry("lyapunov-lag", List.of(1.0)),
              Map.entry("lyapunov-steps", List.of(20.0)),
              Map.entry("lyapunov-separation", List.of(10.0)),
              Map.entry("correlation-embedding", List.of(2.0)),
              Map.entry("correlation-lag", List.of(1.0)),
              Map.entry("higuchi-k", List.of(10.0)),
              Map.entry("entropy-dimension", List.of(2.0)),
              Map.entry("entropy-tolerance", List.of(0.2)),
              Map.entry("gabor-filters", List.of(4.0)),
              Map.entry("gabor-width", List.of(1.0)),
              Map.entry("gabor-rate", List.<Double>of()),
              Map.entry("slbp-neighbours", List.of(4.0)),
              Map.entry("lagged-channels", List.of(1000.0)),
              Map.entry("waveform-bins", List.of(12.0)),
              Map.entry("waveform-baseline", List.<Double>of()),
              Map.entry("theta-band", List.of(4.0, 8.0)),
              Map.entry("covariance-bands", FIVE_BANDS),
              Map.entry("covariance-shrinkage", List.of(0.0)),
              Map.entry("power-bands", FIVE_BANDS)));

  /**
   * A copy with one setting parsed from text such as {@code 5}, {@code 4-12} or {@code 1-4, 4-8}.
   */
  public FeatureOptions with(Object where, String key, String text) {
    Names.require(where, "key", key, DEFAULTS.keySet());
    List<Double> values =
        key.contains("band")
            ? Text.split(text, ",").stream()
                .map(band -> SignalOptions.DEFAULT.toBuilder().band(where, band))
                .flatMap(band -> Stream.of(band.low, band.high))
                .toList()
            : text.matches("\\d{0,6}\\.?\\d+") ? List.of(Double.valueOf(text)) : List.of();
    boolean fraction =
        key.contains("band")
            || List.of(
                    "entropy-tolerance",
                    "gabor-width",
                    "gabor-rate",
                    "covariance-shrinkage",
                    "waveform-baseline")
                .contains(key);
    double least =
        switch (key) {
          case "gabor-filters" -> 3;
          case "lyapunov-steps", "higuchi-k", "waveform-bins" -> 2;
          case "covariance-shrinkage", "waveform-baseline" -> 0;
          default -> fraction ? 0.01 : 1;
        };
    double most =
        switch (key) {
          case "gabor-filters" -> 5;
          case "slbp-neighbours" -> 8;
          case "covariance-shrinkage" -> 0.9;
          default -> fraction ? 100_000 : 1000;
        };
    if (values.isEmpty()
        || (key.equals("theta-band") && values.size() != 2)
        || values.stream()
            .anyMatch(value -> value < least || value > most || (!fraction && value % 1 != 0))) {
      throw new BadInputException(
          where,
          "'" + text + "' does not suit " + key,
          "give "
              + (key.contains("band")
                  ? "a band such as 4-8"
                  : fraction ? "a number" : "a whole number")
              + " from "
              + Text.number(least)
              + " to "
              + Text.number(most));
    }
    Map<String, List<Double>> all = new TreeMap<>(changed);
    all.put(key, values);
    return new FeatureOptions(all);
  }

  /** How a user gives a setting this value, for an error's fix. */
  static String advice(String key, Object value) {
    return "pass --setting " + key + "=" + value + ", or set that under a config's features";
  }

  List<Double> numbers(String key) {
    return changed.getOrDefault(key, requireNonNull(DEFAULTS.get(key)));
  }

  public double number(String key) {
    return numbers(key).get(0);
  }

  int whole(String key) {
    return (int) number(key);
  }
}
