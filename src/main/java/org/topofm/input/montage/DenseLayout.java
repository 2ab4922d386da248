package org.topofm.input.montage;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.descriptive.moment.Mean;

/**
 * Finds cells for electrodes that the full layout does not name, from where they lie among those
 * that it does. Some then share a cell, which shows their mean.
 */
record DenseLayout(Layout full) {
  private static final int LAST = Layout.SIDE - 1;
  private static final int MIDLINE = LAST / 2;

  /** The reach of a named electrode's pull on another, in radians: about a third of a cell. */
  private static final double REACH = Math.toRadians(8);

  /** A place on the grid, in rows from the front and in columns from the midline. */
  private record Spot(double row, double aside) {
    /** Rounding errors must not put the left and the right of a pair in different rows. */
    int cell() {
      return Layout.SIDE * nearest(row)
          + MIDLINE
          + (int) Math.signum(aside) * nearest(Math.abs(aside));
    }

    private static int nearest(double value) {
      return (int) Math.floor(value + 0.5 + 1e-6);
    }
  }

  /**
   * The layout of the {@code named} channels and all that have a place. If they would share cells
   * while they cover only part of the head, they are spread over the whole grid.
   */
  Layout of(List<String> named, Montage montage) {
    Montage standard = Montage.of(full.cells().keySet(), Map.of());
    Map<String, Spot> spots = new TreeMap<>();
    montage.places().forEach((channel, place) -> spots.put(channel, between(place, standard)));
    named.forEach(channel -> spots.put(channel, spot(channel)));
    Layout plain = layout(spots, spot -> spot);
    DoubleSummaryStatistics rows =
        spots.values().stream().mapToDouble(spot -> Spot.nearest(spot.row)).summaryStatistics();
    double depth = rows.getMax() - rows.getMin();
    double width =
        spots.values().stream()
            .mapToDouble(spot -> Spot.nearest(Math.abs(spot.aside)))
            .max()
            .orElseThrow();
    if (Set.copyOf(plain.cells().values()).size() == spots.size() || depth * width == 0) {
      return plain;
    }
    return layout(
        spots,
        spot ->
            new Spot(
                within((spot.row - rows.getMin()) * LAST / depth, 0, LAST),
                within(spot.aside * MIDLINE / width, -MIDLINE, MIDLINE)));
  }

  private Spot spot(String name) {
    int row = full.cell(name) / Layout.SIDE;
    return new Spot(row, full.cell(name) % Layout.SIDE - MIDLINE);
  }

  /**
   * The mean spot of the named electrodes, by their nearness. One beyond the grid lands on its rim.
   */
  private Spot between(Position place, Montage standard) {
    List<String> names = List.copyOf(standard.places().keySet());
    double[] cosines =
        names.stream().mapToDouble(name -> place.cosine(standard.place(name))).toArray();
    double nearest = StatUtils.max(cosines);
    double[] weights =
        Arrays.stream(cosines)
            .map(cosine -> Math.exp((cosine - nearest) / (REACH * REACH)))
            .toArray();
    return new Spot(
        new Mean().evaluate(names.stream().mapToDouble(name -> spot(name).row).toArray(), weights),
        new Mean()
            .evaluate(names.stream().mapToDouble(name -> spot(name).aside).toArray(), weights));
  }

  private static double within(double value, double low, double high) {
    return Math.max(low, Math.min(high, value));
  }

  private static Layout layout(Map<String, Spot> spots, UnaryOperator<Spot> move) {
    Map<String, Integer> cells = new TreeMap<>();
    spots.forEach((channel, spot) -> cells.put(channel, move.apply(spot).cell()));
    return new Layout(cells);
  }
}
