package org.topofm.feature;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.topofm.core.Text;
import org.topofm.core.Workers;
import org.topofm.feature.signal.Filter;
import org.topofm.feature.signal.Stretch;

/** A band of frequencies, in hertz. */
public record Band(double low, double high) {
  private static final Map<String, String> NAMED =
      Map.of("1-4", "delta", "4-8", "theta", "8-13", "alpha", "13-30", "beta", "30-45", "gamma");

  /** From the lower and the upper edge of each in turn. */
  static List<Band> of(List<Double> edges) {
    return IntStream.range(0, edges.size() / 2)
        .mapToObj(b -> new Band(edges.get(2 * b), edges.get(2 * b + 1)))
        .toList();
  }

  List<Double> edges() {
    return List.of(low, high);
  }

  /** Such as {@code 8-13}. */
  public String range() {
    return Text.number(low) + "-" + Text.number(high);
  }

  boolean overlaps(Band other) {
    return low < other.high && other.low < high;
  }

  String name() {
    return NAMED.getOrDefault(range(), range().replace('.', '_') + "hz");
  }

  /** Each channel behind a zero-phase Butterworth filter of order 4. */
  List<double[]> filtered(Stretch block, Workers workers) {
    Filter filter = Filter.butterworth(4, low, high, block.rate());
    return workers.map(block.signal().length, c -> filter.zeroPhase(block.signal()[c]));
  }

  /** Refuses bands that a rate cannot hold, and names the setting that would fit it. */
  static void check(String source, String setting, List<Band> bands, double rate) {
    double top = Math.floor(0.45 * rate);
    String fitting =
        bands.stream()
            .filter(band -> band.low < top)
            .map(
                band ->
                    Text.number(band.low)
                        + "-"
                        + Text.number(band.high < rate / 2 ? band.high : top))
            .collect(Collectors.joining(","));
    Filter.requireBelowNyquist(
        source,
        "the highest edge of " + setting,
        bands.stream().mapToDouble(Band::high).max().orElseThrow(),
        rate,
        fitting.isEmpty() ? "leave that set out" : FeatureOptions.advice(setting, fitting));
  }
}
