package org.topofm.input.recording.table;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.topofm.core.BadInputException;
import org.topofm.core.Text;
import org.topofm.input.montage.Axes;
import org.topofm.input.montage.Placement;
import org.topofm.input.montage.Position;

/** Reads electrode positions: .sfp, .elc, .locs, .ced, or a table with a name, x, y and z. */
public final class PositionFile {
  private static final List<String> NAMES =
      List.of("name", "labels", "label", "electrode", "channel", "site");
  private static final String FIX =
      "give a .sfp, .elc, .locs or .ced file, or a table with the columns name, x, y and z";

  private final Path file;
  private final Map<String, Position> places = new TreeMap<>();

  /** Whether the places are in EEGLAB's flat view, which leaves no doubt about the nose. */
  private boolean polar;

  private PositionFile(Path file) {
    this.file = file;
  }

  /** The places of a user's file, along the {@code axes} of that code or, if empty, its own. */
  public static Placement placement(Path file, String axes) {
    PositionFile reader = of(file);
    if (reader.places.isEmpty()) {
      throw new BadInputException(file, "it has no name with a position", FIX);
    }
    return axes.isEmpty()
        ? Placement.oriented(file, reader.places, Optional.of(Axes.RAS).filter(ras -> reader.polar))
        : Placement.along(Axes.parse("--axes", axes), reader.places);
  }

  /** The places by label, along the file's own axes, without those that it marks as unknown. */
  public static Map<String, Position> read(Path file) {
    return of(file).places;
  }

  private static PositionFile of(Path file) {
    PositionFile reader = new PositionFile(file);
    BadInputException.requireFile(file);
    switch (Text.extension(file)) {
      case "loc", "locs", "eloc" -> reader.polarLines();
      case "elc" -> reader.sections();
      case "sfp" -> reader.lines();
      default -> HeadedTable.findSpaced(file, NAMES).ifPresentOrElse(reader::table, reader::lines);
    }
    return reader;
  }

  private void put(String name, Position place) {
    if (!name.isEmpty()
        && place.known()
        && !places.computeIfAbsent(name, absent -> place).equals(place)) {
      throw new BadInputException(
          file, "it gives '" + Text.brief(name) + "' two positions", "keep one");
    }
  }

  /** A line is a label, x, y and z. */
  private void lines() {
    for (TextRows.Line row : rows()) {
      if (row.filled() != 4) {
        throw new BadInputException(
            file + ", line " + row.number(), "it is not a name with x, y and z", FIX);
      }
      put(row.cell(0), cartesian(row, 1, 2, 3));
    }
  }

  /** A line is EEGLAB's number, angle, radius and label. */
  private void polarLines() {
    polar = true;
    for (TextRows.Line row : rows()) {
      row.requireWidth(file, Math.max(4, row.filled()));
      put(row.cell(3).replaceFirst("\\.+$", ""), polar(row, 1, 2));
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
      put(labels.get(i), listed.get(i));
    }
  }

  /** Theta and radius are EEGLAB's only without a phi, and if no radius lies beyond the head. */
  private void table(HeadedTable table) {
    ToIntFunction<String> column = key -> table.column(List.of(key));
    int theta = column.applyAsInt("theta");
    int phi = column.applyAsInt("phi");
    int radius = column.applyAsInt("radius");
    int[] axes = Stream.of("x", "y", "z").mapToInt(column).toArray();
    polar =
        Math.min(theta, radius) >= 0
            && phi < 0
            && table.rows().stream().noneMatch(row -> number(row, radius) >= 1);
    Function<TextRows.Line, Position> place;
    if (polar) {
      place = row -> polar(row, theta, radius);
    } else if (Arrays.stream(axes).allMatch(axis -> axis >= 0)) {
      place = row -> cartesian(row, axes[0], axes[1], axes[2]);
    } else if (Math.min(theta, phi) >= 0) {
      // As BESA and BrainVision have them: degrees from z, and from x towards y.
      place = row -> Position.polar(number(row, theta), 90 - number(row, phi));
    } else {
      throw new BadInputException(file, "it lacks a column x, y or z", FIX);
    }
    int name = table.column(NAMES);
    table.rows().forEach(row -> put(row.cell(name), place.apply(row)));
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
