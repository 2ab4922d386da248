package org.topofm.input.montage;

import static java.util.Objects.requireNonNull;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.topofm.core.BadInputException;
import org.topofm.core.Names;
import org.topofm.core.Text;
import org.topofm.core.io.TextFiles;
import org.topofm.core.math.Indices;

/**
 * Where electrodes lie on the 9x9 grid.
 *
 * @param cells each electrode's cell, as 9 x row + column
 */
public record Layout(Map<String, Integer> cells) {
  public static final int SIDE = 9;
  private static final List<String> BUILT_IN = List.of("full", "clinical-19", "paper-30");

  /** A built-in layout, or a file of nine lines of nine names with a dot for an empty cell. */
  public static Layout of(String name) {
    if (!BUILT_IN.contains(name) && !Files.exists(Path.of(name))) {
      throw Names.unknown(name, "layout or file", name, BUILT_IN);
    }
    String text =
        BUILT_IN.contains(name)
            ? Text.resource("maps/" + name + ".txt")
            : TextFiles.read(Path.of(name));
    String fix = "write nine lines of nine electrode names, with a dot for an empty cell";
    Map<String, Integer> cells = new TreeMap<>();
    List<String> lines = text.lines().toList();
    int row = 0;
    for (int line = 0; line < lines.size(); line++) {
      List<String> names = Text.split(lines.get(line).replaceFirst("#.*", ""), "[\\s\\h,;\"]+");
      if (names.isEmpty()) {
        continue;
      }
      String where = name + ", line " + (line + 1);
      if (names.size() != SIDE) {
        throw new BadInputException(where, "the row has " + names.size() + " cells", fix);
      }
      for (int column = 0; column < SIDE; column++) {
        if (!names.get(column).equals(".")
            && cells.put(Electrodes.canonical(names.get(column)), row * SIDE + column) != null) {
          throw new BadInputException(
              where, names.get(column) + " has two cells", "place each electrode once");
        }
      }
      row++;
    }
    if (row != SIDE) {
      throw new BadInputException(name, "the layout has " + row + " rows", fix);
    }
    return new Layout(cells);
  }

  /** This layout or, if it is the full one, one in which every channel with a place has a cell. */
  public Layout covering(List<String> channels, Montage montage) {
    // BioSemi's C3 is a number in a bank, not the cell of that name.
    List<String> named = Electrodes.banks(channels) ? List.of() : placed(channels);
    return named.containsAll(montage.places().keySet()) || !equals(of("full"))
        ? this
        : new DenseLayout(this).of(named, montage);
  }

  public int cell(String channel) {
    return requireNonNull(cells.get(channel));
  }

  /** The channels that have a cell. */
  public List<String> placed(List<String> channels) {
    return channels.stream().filter(cells::containsKey).toList();
  }

  /**
   * Places the values of {@link #placed} channels, with their mean where they share a cell, and
   * fills the empty cells in rounds from their filled neighbours.
   */
  public double[][] grid(List<String> placed, double[] values) {
    double[][] grid = new double[SIDE][SIDE];
    for (double[] row : grid) {
      Arrays.fill(row, Double.NaN);
    }
    int[] counts = new int[SIDE * SIDE];
    for (int c = 0; c < values.length; c++) {
      int cell = cell(placed.get(c));
      double[] row = grid[cell / SIDE];
      int before = counts[cell]++;
      row[cell % SIDE] =
          before == 0 ? values[c] : (before * row[cell % SIDE] + values[c]) / counts[cell];
    }
    for (int filled = Indices.where(counts.length, cell -> counts[cell] > 0).length;
        filled < SIDE * SIDE; ) {
      double[][] before = Arrays.stream(grid).map(double[]::clone).toArray(double[][]::new);
      int earlier = filled;
      for (int row = 0; row < SIDE; row++) {
        for (int column = 0; column < SIDE; column++) {
          if (Double.isNaN(before[row][column])) {
            grid[row][column] = neighbourMean(before, row, column);
            filled += Double.isNaN(grid[row][column]) ? 0 : 1;
          }
        }
      }
      if (filled == earlier) {
        throw new IllegalArgumentException("A map needs at least one finite value.");
      }
    }
    return grid;
  }

  private static double neighbourMean(double[][] grid, int row, int column) {
    double sum = 0;
    int count = 0;
    for (int side = 0; side < 4; side++) {
      int r = row + (side < 2 ? 2 * side - 1 : 0);
      int c = column + (side < 2 ? 0 : 2 * side - 5);
      if (r >= 0 && r < SIDE && c >= 0 && c < SIDE && !Double.isNaN(grid[r][c])) {
        sum += grid[r][c];
        count++;
      }
    }
    return sum / count;
  }
}
