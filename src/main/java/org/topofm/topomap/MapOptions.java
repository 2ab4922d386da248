package org.topofm.topomap;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.topofm.core.BadInputException;
import org.topofm.core.Text;
import org.topofm.montage.Layout;

/**
 * How channel values become maps.
 *
 * @param ranges each feature's range under {@code fixed}
 */
public record MapOptions(Layout layout, Scaling scaling, Map<String, Range> ranges) {

  public static final MapOptions DEFAULT = new MapOptions(Layout.of("full"), Scaling.MAP, Map.of());

  /** The values that take the first and the last colour, on a linear or a logarithmic scale. */
  public record Range(double low, double high, boolean log) {
    /** Parses {@code LOW:HIGH} or {@code LOW:HIGH:log}. */
    public static Range parse(Object where, String text) {
      List<String> parts = Text.split(text, ":");
      boolean log = parts.size() == 3 && parts.get(2).equals("log");
      if ((log || parts.size() == 2)
          && parts.stream()
              .limit(2)
              .allMatch(part -> part.matches("[-+]?\\d*\\.?\\d+([eE][-+]?\\d{1,2})?"))) {
        Range range =
            new Range(Double.parseDouble(parts.get(0)), Double.parseDouble(parts.get(1)), log);
        if (range.low < range.high && (!log || range.low > 0)) {
          return range;
        }
      }
      throw new BadInputException(
          where,
          "'" + text + "' is not a range",
          "write LOW:HIGH, or LOW:HIGH:log with LOW above 0");
    }

    /** A value's place from 0 to 1. A range without width puts everything in the middle. */
    double scale(double value) {
      if (!(high > low)) {
        return 0.5;
      }
      double inside = Math.max(low, Math.min(high, value));
      return log ? Math.log(inside / low) / Math.log(high / low) : (inside - low) / (high - low);
    }

    static Range of(DoubleStream values) {
      DoubleSummaryStatistics extremes = values.summaryStatistics();
      return new Range(extremes.getMin(), extremes.getMax(), false);
    }
  }

  /** Refuses channels or features that cannot be drawn with these options. */
  public void check(Object where, List<String> channels, List<String> features) {
    if (layout.placed(channels).size() < 2) {
      throw new BadInputException(
          where,
          "fewer than two of its channels (" + Text.some(channels) + ") have a place on the map",
          "give 10-10 names with --channels or --names, their places with --positions, or a layout"
              + " of your own with --layout");
    }
    List<String> missing = features.stream().filter(feature -> !canScale(feature)).toList();
    if (!missing.isEmpty()) {
      throw new BadInputException(
          where,
          "fixed scaling has no range for " + Text.some(missing),
          "add --range FEATURE=LOW:HIGH, or maps.ranges in the config");
    }
  }

  public boolean canScale(String feature) {
    return scaling != Scaling.FIXED || ranges.containsKey(feature);
  }

  /** What draws the values of those {@code channels} that the layout places. */
  public Renderer renderer(List<String> channels) {
    return new JetRenderer(layout, layout.placed(channels));
  }

  /** Scales one feature's rows of one recording to 0..1. An empty row stays empty. */
  public double[][] scale(String feature, double[][] rows) {
    Range shared =
        switch (scaling) {
          case FIXED -> ranges.get(feature);
          case RECORDING -> Range.of(Arrays.stream(rows).flatMapToDouble(Arrays::stream));
          case MAP -> null;
        };
    return Arrays.stream(rows)
        .map(
            row ->
                Arrays.stream(row)
                    .map((shared != null ? shared : Range.of(Arrays.stream(row)))::scale)
                    .toArray())
        .toArray(double[][]::new);
  }
}
