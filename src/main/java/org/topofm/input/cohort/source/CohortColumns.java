package org.topofm.input.cohort.source;

import java.nio.file.Path;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.topofm.core.BadInputException;
import org.topofm.core.Names;
import org.topofm.core.Text;
import org.topofm.core.math.Indices;
import org.topofm.input.cohort.RecordingId;
import org.topofm.input.cohort.Traits;
import org.topofm.input.recording.table.ColumnNames;
import org.topofm.input.recording.table.HeadedTable;
import org.topofm.input.recording.table.NumberStyle;
import org.topofm.input.recording.table.TextRows;

/** The columns that say whose a row is, in manifests, long tables and participants.tsv. */
final class CohortColumns {

  private final Map<String, String> spellings = new HashMap<>();

  /** The class column that the user named, else the usual one, else -1. */
  static int label(Path file, List<String> names, String given) {
    return column(file, names, given, ColumnNames.LABEL, "label column");
  }

  /** The subject column that the user named, else the usual one, else -1. */
  static int subject(Path file, List<String> names, String given) {
    return column(file, names, given, ColumnNames.SUBJECT, "subject column");
  }

  private static int column(
      Path file, List<String> names, String given, List<String> usual, String kind) {
    int column = HeadedTable.column(names, given.isEmpty() ? usual : List.of(TextRows.key(given)));
    if (column < 0 && !given.isEmpty()) {
      throw Names.unknown(file, kind, given, names);
    }
    return column;
  }

  /** Whether a cell says that its value is not known. None may be a class, as of a diagnosis. */
  static boolean blank(String cell) {
    return NumberStyle.missing(cell) && !cell.equalsIgnoreCase("none");
  }

  /**
   * Refuses a table whose class column was found by its heading, where another such heading sorts
   * the rows otherwise. The heading label is the documented one, and has no rival.
   */
  static void requireOneClassColumn(HeadedTable table, int label, String given) {
    if (label < 0 || !given.isEmpty() || label == table.column(List.of("label"))) {
      return;
    }
    for (String key : ColumnNames.LABEL) {
      int rival = table.column(List.of(key));
      List<List<String>> pairs =
          table.rows().stream()
              .map(row -> List.of(Text.lower(row.cell(label)), Text.lower(row.cell(rival))))
              .filter(pair -> pair.stream().noneMatch(CohortColumns::blank))
              .distinct()
              .toList();
      long ofRival = pairs.stream().map(pair -> pair.get(1)).distinct().count();
      long ofChosen = pairs.stream().map(pair -> pair.get(0)).distinct().count();
      if (ofRival > 1 && pairs.size() > Math.min(ofRival, ofChosen)) {
        throw new BadInputException(
            table.file(),
            Text.format(
                "the columns '%s' and '%s' could both be the classes, and they differ",
                table.names().get(label), table.names().get(rival)),
            "name one with --label-column");
      }
    }
  }

  /** Refuses a table in which two rows of one subject have different classes. */
  static void requireOneClassEach(
      HeadedTable table, Function<TextRows.Line, String> subject, int label) {
    Map<String, TextRows.Line> seen = new HashMap<>();
    for (TextRows.Line row : table.rows()) {
      String name = subject.apply(row);
      TextRows.Line earlier = seen.putIfAbsent(Text.lower(name), row);
      if (earlier != null
          && !name.isEmpty()
          && !earlier.cell(label).equalsIgnoreCase(row.cell(label))) {
        throw new BadInputException(
            table.where(row),
            name + " has another class on line " + earlier.number(),
            "keep one row a subject; for a person in two classes, use --label-pattern or a"
                + " manifest");
      }
    }
  }

  /** An identity whose parts are spelt as they first were, whatever their letter case. */
  RecordingId identity(String name, String subject, String label, String batch) {
    return new RecordingId(
        name,
        usual("subject", subject),
        usual("label", label),
        blank(batch) ? "" : usual("batch", batch));
  }

  /**
   * A row's cells under every column but a count of rows and those {@code used} for something else.
   */
  static Traits covariates(HeadedTable table, TextRows.Line row, int... used) {
    Map<String, String> facts = new TreeMap<>();
    for (int c : Indices.where(table.names().size(), c -> !table.names().get(c).isEmpty())) {
      if (Arrays.stream(used).noneMatch(column -> column == c) && !countsRows(table, c)) {
        facts.put(table.names().get(c), row.cell(c));
      }
    }
    return Traits.NONE.plus(facts);
  }

  private static boolean countsRows(HeadedTable table, int column) {
    List<TextRows.Line> rows = table.rows();
    int first = rows.isEmpty() || rows.get(0).cell(column).equals("0") ? 0 : 1;
    return rows.size() > 2
        && IntStream.range(0, rows.size())
            .allMatch(r -> rows.get(r).cell(column).equals(String.valueOf(first + r)));
  }

  private String usual(String kind, String text) {
    // A class that was typed with a full stop, or saved as 1.0, is no new class.
    String same =
        kind.equals("label")
            ? Text.loose(text)
            : Text.lower(Normalizer.normalize(text, Normalizer.Form.NFKC));
    return spellings.computeIfAbsent(kind + " " + same, key -> Text.composed(text));
  }
}
