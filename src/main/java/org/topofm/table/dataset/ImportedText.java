package org.topofm.table.dataset;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.DoubleSupplier;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.topofm.core.BadInputException;
import org.topofm.core.Text;
import org.topofm.core.io.Csv;
import org.topofm.core.math.Indices;
import org.topofm.input.recording.Event;
import org.topofm.input.recording.table.ColumnNames;
import org.topofm.input.recording.table.HeadedTable;
import org.topofm.input.recording.table.NumberStyle;
import org.topofm.input.recording.table.TextRows;
import org.topofm.table.export.RowNames;

/** Reads a text table of imported features, a row at a time. Its first rows settle how. */
final class ImportedText {
  private static final int SAMPLE_CELLS = 50_000;

  /** The names of columns that say whose a row is. As features they could give the class away. */
  private static final Pattern NAMING =
      Pattern.compile(
          String.join("|", RowNames.ALL)
              + "||trial|duration|unnamed\\d+|index|level0|condition|target|y");

  private final Path file;
  private final boolean keysOnly;
  private final Map<ImportedFile.Key, float[]> rows = new LinkedHashMap<>();
  private final List<TextRows.Line> waiting = new ArrayList<>();
  private final List<String> notes = new ArrayList<>();
  private final Set<String> seen = new TreeSet<>();
  private @Nullable Columns columns;

  /**
   * Where a table keeps what, and how it writes numbers. The part of its key, its onset, and
   * whether the weights saw a row may be -1.
   */
  private record Columns(
      int owner,
      int part,
      int onset,
      int seen,
      ImportedFile.Unit unit,
      int[] values,
      NumberStyle style) {}

  private ImportedText(Path file, boolean keysOnly) {
    this.file = file;
    this.keysOnly = keysOnly;
  }

  /**
   * With {@code keysOnly}, the table names the rows of a matrix, and its other columns are unread.
   */
  static ImportedFile read(Path file, boolean keysOnly) {
    ImportedText reader = new ImportedText(file, keysOnly);
    HeadedTable table =
        HeadedTable.stream(file, List.of("recording", "subject"), reader::take)
            .orElseThrow(
                () ->
                    new BadInputException(
                        file,
                        "it has no column recording or subject",
                        "give a CSV or NPY as 'topofm embed' writes them, with the columns"
                            + " recording and segment"));
    Columns found = reader.flush(table);
    List<String> names = Arrays.stream(found.values).mapToObj(table.names()::get).toList();
    return new ImportedFile(
        file, found.unit, names, reader.rows, reader.notes, List.copyOf(reader.seen));
  }

  private void take(HeadedTable table, TextRows.Line line) {
    waiting.add(line);
    if (columns != null || waiting.size() > Math.max(20, SAMPLE_CELLS / table.names().size())) {
      flush(table);
    }
  }

  private Columns flush(HeadedTable table) {
    Columns settled = columns == null ? columns(table) : columns;
    columns = settled;
    waiting.forEach(line -> add(table, settled, line));
    waiting.clear();
    return settled;
  }

  private Columns columns(HeadedTable table) {
    List<String> keys = table.names().stream().map(TextRows::key).toList();
    IntPredicate naming =
        c ->
            NAMING.matcher(keys.get(c)).matches()
                || ColumnNames.SUBJECT.contains(keys.get(c))
                || ColumnNames.LABEL.contains(keys.get(c));
    int[] others = Indices.where(keysOnly ? 0 : keys.size(), naming.negate());
    int[] values = Arrays.stream(others).filter(this::holdsNumbers).toArray();
    List<String> words =
        Arrays.stream(others)
            .filter(c -> Arrays.binarySearch(values, c) < 0)
            .mapToObj(table.names()::get)
            .toList();
    if (!words.isEmpty()) {
      notes.add(
          "Columns of "
              + table.title()
              + " that hold no numbers are left out: "
              + Text.some(words)
              + ".");
    }
    NumberStyle style =
        NumberStyle.shownBy(
            file,
            waiting.stream().flatMap(line -> Arrays.stream(values).mapToObj(line::cell)).toList(),
            "save it with decimal points, and without thousands marks");
    int recording = keys.indexOf("recording");
    int part = keys.indexOf(recording >= 0 ? "segment" : "label");
    int onset = part < 0 || keys.containsAll(Event.COLUMNS) ? keys.indexOf("onset") : -1;
    boolean numbered = recording >= 0 && part < 0 && onset < 0 && keys.contains("trial");
    ImportedFile.Unit ofRecording =
        part < 0
            ? (onset < 0 ? ImportedFile.Unit.RECORDING : ImportedFile.Unit.TRIAL)
            : onset < 0 ? ImportedFile.Unit.SEGMENT : ImportedFile.Unit.SEGMENT_OF_TRIAL;
    ImportedFile.Unit ofSubject =
        part < 0 ? ImportedFile.Unit.SUBJECT : ImportedFile.Unit.SUBJECT_IN_CLASS;
    return new Columns(
        recording >= 0 ? recording : keys.indexOf("subject"),
        numbered ? keys.indexOf("trial") : part,
        onset,
        keys.indexOf(TextRows.key(RowNames.SEEN)),
        numbered ? ImportedFile.Unit.NUMBERED_TRIAL : recording >= 0 ? ofRecording : ofSubject,
        values,
        style);
  }

  /** Whether it has numbers, and no more words than numbers. */
  private boolean holdsNumbers(int column) {
    List<String> cells =
        waiting.stream()
            .map(line -> line.cell(column))
            .filter(cell -> !NumberStyle.missing(cell))
            .toList();
    return !cells.isEmpty()
        && 2 * cells.stream().filter(cell -> NumberStyle.EITHER.parse(cell).isPresent()).count()
            >= cells.size();
  }

  private void add(HeadedTable table, Columns at, TextRows.Line line) {
    float[] row = new float[at.values.length];
    for (int c = 0; c < row.length; c++) {
      row[c] = (float) number(table, line, at.values[c], at.style);
    }
    String owner = name(line, at.owner);
    if (line.cell(at.seen).matches("(?i)true|1")) {
      seen.add(owner);
    }
    IntFunction<DoubleSupplier> cell =
        column -> () -> number(table, line, column, NumberStyle.EITHER);
    ImportedFile.Key key =
        at.unit == ImportedFile.Unit.SUBJECT_IN_CLASS
            ? new ImportedFile.Key(owner, name(line, at.part))
            : ImportedFile.key(at.unit, owner, cell.apply(at.part), cell.apply(at.onset));
    if (rows.put(key, row) != null) {
      throw new BadInputException(
          table.where(line),
          key + " has a second row",
          "keep one, or tell them apart by the columns recording and segment");
    }
  }

  private static String name(TextRows.Line line, int column) {
    return Text.composed(Csv.text(line.cell(column)));
  }

  private static double number(
      HeadedTable table, TextRows.Line line, int column, NumberStyle style) {
    String cell = line.cell(column);
    double value = style.parse(cell).orElse(Double.NaN);
    if (!Float.isFinite((float) value)) {
      throw new BadInputException(
          table.where(line),
          "'"
              + Text.brief(cell)
              + "' under "
              + Text.brief(table.names().get(column))
              + " is no finite number",
          "remove that row or that column");
    }
    return value;
  }
}
