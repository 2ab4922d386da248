package org.topofm.recording.table;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.topofm.core.BadInputException;
import org.topofm.core.Text;
import org.topofm.montage.Montage;
import org.topofm.montage.Position;

/** Reads electrode positions: .sfp, .elc, .locs, .ced, or a table with a name, x, y and z. */
public final class PositionFile {
  private static final String FIX =
      "give a .sfp, .elc, .locs or .ced file, or a table with the columns name, x, y and z";

  private final Path file;
  private final Map<String, Position> places = new TreeMap<>();

  private PositionFile(Path file) {
    this.file = file;
  }

  /** The places by label. It is empty if the file marks every one as unknown. */
  public static Map<String, Position> read(Path file) {
    PositionFile reader = new PositionFile(file);
    BadInputException.requireFile(file);
    switch (Text.extension(file)) {
      case "sfp" -> reader.lines(false);
      case "loc", "locs", "eloc" -> reader.lines(true);
      case "elc" -> reader.sections();
      default -> reader.table();
    }
    reader.places.values().removeIf(place -> !place.known());
    return Montage.facingForward(reader.places);
  }

  /** A line is a label, x, y and z; or EEGLAB's number, angle, radius and label. */
  private void lines(boolean polar) {
    for (TextRows.Line row : rows()) {
      row.requireWidth(file, Math.max(4, polar ? row.filled() : 0));
      if (polar) {
        places.put(row.cell(3).replaceFirst("\\.+$", ""), polar(row, 1, 2));
      } else {
        places.put(row.cell(0), cartesian(row, 1, 2, 3));
      }
    }
  }

  /** ASA's: the places under Positions, each perhaps behind "label :", and then the Labels. */
  private void sections() {
    List<Position> listed = new ArrayList<>();
    List<String> labels = new ArrayList<>();
    String section = "";
    for (TextRows.Line row : rows()) {
      if (row.cell(0).matches("(?i)positions|labels|Number.*|HeadShape.*|Polygons|.*=")) {
        section = Text.lower(row.cell(0));
      } else if (section.equals("positions")) {
        listed.add(cartesian(row, row.filled() - 3, row.filled() - 2, row.filled() - 1));
      } else if (section.equals("labels")) {
        labels.addAll(row.cells());
      }
    }
    if (listed.isEmpty() || listed.size() != labels.size()) {
      throw new BadInputException(
          file,
          "it has " + listed.size() + " positions and " + labels.size() + " labels",
          "export it again");
    }
    for (int i = 0; i < labels.size(); i++) {
      places.put(labels.get(i), listed.get(i));
    }
  }

  private void table() {
    List<String> names = List.of("name", "labels", "label", "electrode", "channel");
    HeadedTable table =
        HeadedTable.find(file, names, false)
            .orElseThrow(() -> new BadInputException(file, "it has no column of names", FIX));
    int[] at =
        Stream.of("theta", "radius", "x", "y", "z")
            .mapToInt(key -> table.column(List.of(key)))
            .toArray();
    boolean polar = at[0] >= 0 && at[1] >= 0;
    if (!polar && Arrays.stream(at, 2, 5).anyMatch(column -> column < 0)) {
      throw new BadInputException(file, "it lacks a column x, y or z", FIX);
    }
    for (TextRows.Line row : table.rows()) {
      places.put(
          row.cell(table.column(names)),
          polar ? polar(row, at[0], at[1]) : cartesian(row, at[2], at[3], at[4]));
    }
  }

  /** EEGLAB's flat view, in which a radius of 0.5 is the equator. */
  private Position polar(TextRows.Line row, int angle, int radius) {
    return Position.polar(180 * number(row, radius), number(row, angle));
  }

  private Position cartesian(TextRows.Line row, int x, int y, int z) {
    return new Position(number(row, x), number(row, y), number(row, z));
  }

  private double number(TextRows.Line row, int column) {
    return NumberStyle.EITHER
        .parse(row.cell(column))
        .orElseThrow(
            () ->
                new BadInputException(
                    file + ", line " + row.number(),
                    "'" + Text.brief(row.cell(column)) + "' is not a coordinate",
                    FIX));
  }

  private List<TextRows.Line> rows() {
    return TextRows.head(file, TextRows.SPACES, 100_000).stream()
        .filter(row -> !row.comment())
        .toList();
  }
}
