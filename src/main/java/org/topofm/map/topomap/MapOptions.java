package org.topofm.map.topomap;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.topofm.core.BadInputException;
import org.topofm.core.Groups;
import org.topofm.core.Text;
import org.topofm.core.io.Json;
import org.topofm.input.montage.Layout;
import org.topofm.input.montage.Montage;
import org.topofm.input.montage.Position;

/**
 * How channel values become maps.
 *
 * @param ranges each feature's range under {@code fixed}
 * @param norms under {@code z}; none until they are fitted
 */
public record MapOptions(
    Layout layout, Scaling scaling, Map<String, Range> ranges, MapStyle style, Norms norms) {
  public static final MapOptions DEFAULT =
      new MapOptions(Layout.of("full"), Scaling.MAP, Map.of(), MapStyle.PAPER);

  /** Options with no norms. */
  public MapOptions(Layout layout, Scaling scaling, Map<String, Range> ranges, MapStyle style) {
    this(layout, scaling, ranges, style, Norms.NONE);
  }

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

    double[] scale(double[] row) {
      return Arrays.stream(row).map(this::scale).toArray();
    }

    double[][] scale(double[][] rows) {
      return Stream.of(rows).map(this::scale).toArray(double[][]::new);
    }

    static Range of(DoubleStream values) {
      DoubleSummaryStatistics extremes = values.summaryStatistics();
      return new Range(extremes.getMin(), extremes.getMax(), false);
    }
  }

  /** Refuses channels or features that cannot be drawn with these options. */
  public void check(Object where, List<String> channels, List<String> features) {
    if (placed(channels).size() < 2) {
      throw new BadInputException(
          where,
          "fewer than two of its channels (" + Text.some(channels) + ") have a place on the map",
          "give 10-10 names with --channels or --names, their places with --positions, or a layout"
              + " of your own with --layout");
    }
    checkScale(where, placed(channels), features);
  }

  /**
   * The maps that show these features: one each, or under {@code rgb} one for each three in turn.
   */
  public List<MapContent> contents(List<String> features) {
    int planes = style.colours().planes();
    if (features.size() % planes != 0) {
      throw new BadInputException(
          "colours rgb",
          "a map takes three features, and there are "
              + features.size()
              + " ("
              + Text.some(features)
              + ")",
          "name three, six or more, in the order red, green, blue");
    }
    return IntStream.range(0, features.size() / planes)
        .mapToObj(m -> new MapContent(features.subList(m * planes, (m + 1) * planes)))
        .toList();
  }

  /** Refuses features that have no range, or no norms among given ones. */
  public void checkScale(Object where, List<String> channels, List<String> features) {
    if (scaling == Scaling.Z && !unfitted()) {
      norms.require(features, channels);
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

  /** Whether norms have to be fitted before anything is scaled. */
  public boolean unfitted() {
    return scaling == Scaling.Z && norms.equals(Norms.NONE);
  }

  /** The same options, z-scaled by these norms. */
  public MapOptions with(Norms fitted) {
    return new MapOptions(layout, Scaling.Z, ranges, style, fitted);
  }

  public MapOptions withoutNorms() {
    return new MapOptions(layout, scaling, ranges, style);
  }

  /** The same options for pictures of another side. */
  public MapOptions sized(int side) {
    return new MapOptions(
        layout,
        scaling,
        ranges,
        new MapStyle(style.colours(), side, style.interpolation(), style.places()),
        norms);
  }

  /** The same options for a cohort's channels, which lie where {@code montage} says. */
  public MapOptions on(List<String> channels, Montage montage) {
    Map<String, Position> places = new TreeMap<>();
    if (style.interpolation() == Interpolation.SPLINE) {
      places.putAll(montage.places());
      if (!layout.equals(DEFAULT.layout)) {
        places.keySet().retainAll(layout.cells().keySet());
      }
    }
    return new MapOptions(
        layout.covering(channels, montage), scaling, ranges, style.at(places), norms);
  }

  /** The channels that a map shows. */
  public List<String> placed(List<String> channels) {
    return style.interpolation() == Interpolation.GRID
        ? layout.placed(channels)
        : channels.stream().filter(style.places()::containsKey).toList();
  }

  /** The channels behind each value that a map shows: one channel, or those that share a cell. */
  public List<List<String>> shown(List<String> channels) {
    return List.copyOf(
        Groups.inOrder(
                placed(channels),
                channel ->
                    style.interpolation() == Interpolation.GRID
                        ? String.valueOf(layout.cell(channel))
                        : channel)
            .values());
  }

  /** What draws the values of the {@link #placed} channels. */
  public Renderer renderer(List<String> channels) {
    List<String> placed = placed(channels);
    return switch (style.interpolation()) {
      case GRID -> new GridRenderer(layout, placed, style.colours());
      case SPLINE ->
          new SplineRenderer(placed.stream().map(style.places()::get).toList(), style.colours());
    };
  }

  /** The fields that stored digests cover. Those that came later count only where they are set. */
  public ObjectNode digestFields() {
    return Json.withoutDefaults(this, DEFAULT, "style", "norms");
  }

  /** Scales one feature's rows of one recording to 0..1. An empty row stays empty. */
  public double[][] scale(String feature, List<String> channels, double[][] rows) {
    return switch (scaling) {
      case MAP ->
          Stream.of(rows)
              .map(row -> Range.of(Arrays.stream(row)).scale(row))
              .toArray(double[][]::new);
      case RECORDING -> Range.of(Stream.of(rows).flatMapToDouble(Arrays::stream)).scale(rows);
      case FIXED -> requireNonNull(ranges.get(feature)).scale(rows);
      case Z -> norms.scale(feature, channels, rows);
    };
  }
}
