package org.topofm.dataset;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.topofm.cohort.RecordingId;
import org.topofm.core.BadInputException;
import org.topofm.core.Text;
import org.topofm.core.io.Binary;
import org.topofm.core.io.Csv;
import org.topofm.core.io.Npy;
import org.topofm.core.math.Indices;
import org.topofm.core.math.Matrices;
import org.topofm.recording.table.HeadedTable;
import org.topofm.recording.table.NumberStyle;
import org.topofm.recording.table.TextRows;

/**
 * Features that were computed elsewhere: a CSV, or an NPY matrix beside a table of its rows.
 *
 * @param unit what a row stands for
 */
record ImportedFile(Path file, Unit unit, List<String> columns, Map<Key, float[]> rows) {
  private static final List<String> LABEL =
      List.of("label", "class", "group", "diagnosis", "condition", "target", "y");

  /**
   * Columns that say whose row it is. As features they could give the class away, a row number too.
   */
  private static final List<String> NAMING =
      List.of(
          "subject", "recording", "segment", "segments", "file", "batch", "", "unnamed0", "index");

  /** From the finest to the coarsest. */
  enum Unit {
    SEGMENT,
    RECORDING,
    SUBJECT_IN_CLASS,
    SUBJECT
  }

  /** Whose row it is: a recording or a subject, and the segment or class if the unit has one. */
  record Key(String owner, String part) {
    @Override
    public String toString() {
      return part.isEmpty() ? owner : owner + " (" + part + ")";
    }
  }

  static ImportedFile read(Path file) {
    BadInputException.requireFile(file);
    return Npy.matches(Binary.head(file, 8)) ? ofNumpy(file) : ofText(file);
  }

  /** The key under which a segment of a recording is looked for. */
  Key keyOf(RecordingId id, int segment) {
    return switch (unit) {
      case SEGMENT -> new Key(Text.composed(id.name()), "segment " + segment);
      case RECORDING -> new Key(Text.composed(id.name()), "");
      case SUBJECT_IN_CLASS -> new Key(Text.composed(id.subject()), Text.composed(id.label()));
      case SUBJECT -> new Key(Text.composed(id.subject()), "");
    };
  }

  private static ImportedFile ofText(Path file) {
    Map<Key, float[]> rows = new LinkedHashMap<>();
    IdentityHashMap<List<String>, Header> header = new IdentityHashMap<>();
    HeadedTable table =
        scan(
            file,
            (row, line) -> header.computeIfAbsent(row.names(), Header::of).add(row, line, rows));
    Header found = Header.of(table.names());
    if (found.values.length == 0) {
      throw new BadInputException(
          file,
          "it has no columns of features",
          "give the table that holds the values, or the .npy file");
    }
    return new ImportedFile(
        file,
        found.unit(),
        Arrays.stream(found.values).mapToObj(table.names()::get).toList(),
        rows);
  }

  private static ImportedFile ofNumpy(Path file) {
    Path labels = file.resolveSibling(Text.stem(file) + ".rows.csv");
    if (!Files.exists(labels)) {
      throw new BadInputException(
          file,
          "its table of rows, " + labels.getFileName() + ", is missing",
          "write it beside the file, with a line for each row and the columns recording and"
              + " segment");
    }
    Map<Key, float[]> rows = new LinkedHashMap<>();
    HeadedTable table =
        scan(labels, (row, line) -> Header.of(row.names()).keysOnly().add(row, line, rows));
    float[][] matrix = Npy.readMatrix(file);
    if (matrix.length != rows.size()) {
      throw new BadInputException(
          file,
          Text.format(
              "it has %d rows, but %s names %d", matrix.length, labels.getFileName(), rows.size()),
          "write the two together again");
    }
    int next = 0;
    for (Map.Entry<Key, float[]> row : rows.entrySet()) {
      row.setValue(matrix[next++]);
      if (!Double.isFinite(Matrices.dot(row.getValue(), row.getValue()))) {
        throw new BadInputException(
            file,
            "the row of " + row.getKey() + " holds NaN or infinity",
            "remove that row, and its line in " + labels.getFileName());
      }
    }
    List<String> columns =
        IntStream.range(0, matrix[0].length).mapToObj(c -> Text.stem(file) + "-" + c).toList();
    return new ImportedFile(file, Header.of(table.names()).unit(), columns, rows);
  }

  private static HeadedTable scan(Path file, BiConsumer<HeadedTable, TextRows.Line> visitor) {
    return HeadedTable.stream(file, List.of("recording", "subject"), visitor)
        .orElseThrow(
            () ->
                new BadInputException(
                    file,
                    "it has no column recording or subject",
                    "give a CSV or NPY as 'topofm embed' writes them, with the columns recording"
                        + " and segment"));
  }

  /** Where a table keeps what; -1 for a column that it lacks. */
  private record Header(int recording, int segment, int subject, int label, int[] values) {
    static Header of(List<String> names) {
      List<String> keys = names.stream().map(TextRows::key).toList();
      int[] values =
          Indices.where(
              keys.size(), c -> !NAMING.contains(keys.get(c)) && !LABEL.contains(keys.get(c)));
      return new Header(
          keys.indexOf("recording"),
          keys.indexOf("segment"),
          keys.indexOf("subject"),
          keys.indexOf("label"),
          values);
    }

    Header keysOnly() {
      return new Header(recording, segment, subject, label, new int[0]);
    }

    Unit unit() {
      return recording >= 0
          ? (segment >= 0 ? Unit.SEGMENT : Unit.RECORDING)
          : label >= 0 ? Unit.SUBJECT_IN_CLASS : Unit.SUBJECT;
    }

    void add(HeadedTable table, TextRows.Line line, Map<Key, float[]> rows) {
      float[] row = new float[values.length];
      for (int c = 0; c < row.length; c++) {
        row[c] = (float) number(table, line, values[c]);
      }
      String part =
          switch (unit()) {
            case SEGMENT -> "segment " + Text.number(number(table, line, segment));
            case SUBJECT_IN_CLASS -> name(line, label);
            default -> "";
          };
      Key key = new Key(name(line, recording >= 0 ? recording : subject), part);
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

    private static double number(HeadedTable table, TextRows.Line line, int column) {
      String cell = line.cell(column);
      boolean comma = cell.contains(",") && !cell.contains(".");
      double value = new NumberStyle(!comma, comma).parse(cell).orElse(Double.NaN);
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
}
