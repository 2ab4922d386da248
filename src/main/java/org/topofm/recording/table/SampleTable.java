package org.topofm.recording.table;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.topofm.core.BadInputException;
import org.topofm.core.Text;

/**
 * A text table of samples in memory.
 *
 * @param rows the numbers; NaN where a cell is missing or a word
 * @param words the cells of the columns that are kept as text
 */
public record SampleTable(
    Path file, TableShape shape, List<double[]> rows, Map<Integer, List<String>> words) {
  private static final Pattern CLOCK = Pattern.compile("(\\d{1,2}):(\\d\\d):(\\d\\d(?:[.,]\\d+)?)");

  /** Reads the table. The columns in {@code keep} stay text even if they are numbers. */
  public static SampleTable read(Path file, TableShape shape, IntStream keep) {
    Map<Integer, List<String>> words = new TreeMap<>();
    IntStream.concat(
            keep, shape.text().stream().mapToInt(Integer::intValue).filter(column -> column == 0))
        .filter(column -> column >= 0)
        .forEach(column -> words.put(column, new ArrayList<>()));
    boolean[] lenient = new boolean[shape.width()];
    for (int c = 0; c < lenient.length; c++) {
      lenient[c] =
          words.containsKey(c)
              || shape.text().contains(c)
              || (c < shape.names().size() && ColumnNames.bookkeeping(shape.names().get(c)));
    }
    List<double[]> rows = new ArrayList<>();
    try {
      TextRows.scan(
          file,
          shape.separator(),
          line -> {
            if (line.number() < shape.firstLine() || line.comment()) {
              return true;
            }
            line.requireWidth(file, shape.width());
            double[] row = new double[shape.width()];
            for (int c = 0; c < row.length; c++) {
              OptionalDouble value =
                  words.containsKey(c) && !shape.text().contains(c)
                      ? OptionalDouble.empty()
                      : shape.style().parse(line.cell(c));
              if (value.isEmpty() && !lenient[c]) {
                throw new BadInputException(
                    file + ", line " + line.number(),
                    "'" + Text.brief(line.cell(c)) + "' in column " + (c + 1) + " is not a number",
                    "correct it, or leave the cell empty to mark it missing");
              }
              row[c] = value.isPresent() ? value.getAsDouble() : clock(line.cell(c));
            }
            words.forEach(
                (column, cells) ->
                    cells.add(
                        !cells.isEmpty() && cells.get(cells.size() - 1).equals(line.cell(column))
                            ? cells.get(cells.size() - 1)
                            : line.cell(column)));
            return rows.add(row);
          });
    } catch (OutOfMemoryError e) {
      rows.clear();
      throw new BadInputException(
          file,
          "the table does not fit in memory",
          "raise the heap with TOPOFM_JAVA_OPTS=-Xmx16g, or export it as EDF");
    }
    return new SampleTable(file, shape, rows, words);
  }

  /** Whether there is a subject column, and it names several. */
  public boolean holdsCohort(int subject) {
    return subject >= 0 && !numbersRows(subject) && distinct(subject) > 1;
  }

  /** Whether a column such as {@code id} only numbers the rows. */
  public boolean numbersRows(int column) {
    return 2 * distinct(column) > rows.size();
  }

  private long distinct(int column) {
    return requireNonNull(words.get(column)).stream().distinct().count();
  }

  /** The same table with some of its rows. */
  public SampleTable withRows(List<double[]> some) {
    return new SampleTable(file, shape, some, words);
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
