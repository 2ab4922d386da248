package org.topofm.input.recording.table;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.topofm.core.BadInputException;
import org.topofm.core.Text;

/** Turns the lines of a table of samples into rows of numbers. */
final class RowParser {
  private static final Pattern CLOCK = Pattern.compile("(\\d{1,2}):(\\d\\d):(\\d\\d(?:[.,]\\d+)?)");

  /** A number beyond the last column is a marker if this many rows have one, and else a slip. */
  private static final int FEWEST_MARKERS = 3;

  final List<double[]> rows = new ArrayList<>();
  private final Path file;
  private final TableShape shape;
  private final Map<Integer, List<String>> words;
  private final boolean[] lenient;
  private final int needed;
  private final List<TextRows.Line> overlong = new ArrayList<>();

  /** A row of a marker alone, which goes to the next sample. */
  private TextRows.@Nullable Line waiting;

  /** {@code words} has a list for each column whose cells are kept as text. */
  RowParser(Path file, TableShape shape, Map<Integer, List<String>> words) {
    this.file = file;
    this.shape = shape;
    this.words = words;
    needed = shape.names().isEmpty() ? shape.width() : TableShape.needed(shape.names());
    lenient = new boolean[shape.width()];
    for (int c = 0; c < lenient.length; c++) {
      lenient[c] =
          words.containsKey(c)
              || shape.text().contains(c)
              || (c < shape.names().size() && ColumnNames.bookkeeping(shape.names().get(c)));
    }
  }

  /**
   * Adds a line of nothing but plain numbers, as nearly all are, and says whether it was one. It
   * leaves the first row to {@link #add}, which knows where the samples start.
   */
  boolean addPlain(String text) {
    char mark = shape.style().point() ? '.' : ',';
    if (rows.isEmpty() || !words.isEmpty() || mark == shape.separator()) {
      return false;
    }
    double[] row = new double[shape.width()];
    return PlainNumbers.parse(text, shape.separator(), mark, row) && rows.add(row);
  }

  boolean add(TextRows.Line line) {
    if (line.number() < shape.firstLine() || line.comment()) {
      return true;
    }
    if (isEvent(line)) {
      waiting = line;
      return true;
    }
    checkWidth(line);
    double[] row = new double[shape.width()];
    for (int c = 0; c < row.length; c++) {
      String cell = line.cell(c);
      OptionalDouble value =
          lenient[c] && words.containsKey(c) && !shape.text().contains(c)
              ? OptionalDouble.empty()
              : shape.style().parse(cell);
      if (value.isEmpty() && !lenient[c]) {
        throw new BadInputException(
            file + ", line " + line.number(),
            "'" + Text.brief(cell) + "' in column " + (c + 1) + " is not a number",
            "correct it, or leave the cell empty to mark it missing");
      }
      row[c] = value.isPresent() ? value.getAsDouble() : clock(cell);
    }
    words.forEach(
        (column, cells) -> {
          // Equal neighbours share one string.
          String cell =
              line.cell(column).isEmpty() && waiting != null
                  ? waiting.cell(column)
                  : line.cell(column);
          boolean same = !cells.isEmpty() && cells.get(cells.size() - 1).equals(cell);
          cells.add(same ? cells.get(cells.size() - 1) : cell);
        });
    waiting = null;
    return rows.add(row);
  }

  void finish() {
    if (!overlong.isEmpty() && overlong.size() < FEWEST_MARKERS) {
      overlong.get(0).requireWidth(file, shape.width());
    }
  }

  /** A row with a marker and no signal at all stands for no sample. */
  private boolean isEvent(TextRows.Line line) {
    return needed < shape.width()
        && line.filled() > needed
        && IntStream.range(0, needed).allMatch(c -> lenient[c] || line.cell(c).isEmpty());
  }

  private void checkWidth(TextRows.Line line) {
    String extra = line.cell(shape.width());
    if (!shape.names().isEmpty() && line.filled() == shape.width() + 1 && TableShape.mark(extra)) {
      if (NumberStyle.EITHER.parse(extra).isPresent() && overlong.size() < FEWEST_MARKERS) {
        overlong.add(line);
      }
    } else if (line.cells().size() < needed || line.filled() > shape.width()) {
      line.requireWidth(file, shape.width());
    }
  }

  /** The seconds of the day in a cell such as {@code 2024-05-01 14:03:07.125}; NaN in any other. */
  private static double clock(String cell) {
    Matcher time = CLOCK.matcher(cell.indexOf(':') < 0 ? "" : cell);
    return time.find()
        ? 3600.0 * Integer.parseInt(time.group(1))
            + 60 * Integer.parseInt(time.group(2))
            + Double.parseDouble(time.group(3).replace(',', '.'))
        : Double.NaN;
  }
}
