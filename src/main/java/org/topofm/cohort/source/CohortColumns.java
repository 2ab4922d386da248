package org.topofm.cohort.source;

import java.nio.file.Path;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.topofm.cohort.RecordingId;
import org.topofm.cohort.Traits;
import org.topofm.core.Names;
import org.topofm.core.Text;
import org.topofm.core.math.Indices;
import org.topofm.recording.table.ColumnNames;
import org.topofm.recording.table.HeadedTable;
import org.topofm.recording.table.TextRows;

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

  /** An identity whose parts are spelt as they first were, whatever their letter case. */
  RecordingId identity(String name, String subject, String label, String batch) {
    return new RecordingId(
        name, usual("subject", subject), usual("label", label), usual("batch", batch));
  }

  /** A row's cells under every column but those that are {@code used} for something else. */
  static Traits covariates(HeadedTable table, TextRows.Line row, int... used) {
    Map<String, String> facts = new TreeMap<>();
    for (int c : Indices.where(table.names().size(), c -> !table.names().get(c).isEmpty())) {
      if (Arrays.stream(used).noneMatch(column -> column == c)) {
        facts.put(table.names().get(c), row.cell(c));
      }
    }
    return Traits.NONE.plus(facts);
  }

  private String usual(String kind, String text) {
    String plain = Normalizer.normalize(text, Normalizer.Form.NFKC);
    // A class that was typed with a full stop, or saved as 1.0, is no new class.
    String same =
        kind.equals("label") ? plain.replaceFirst("(?<=\\d)\\.0+$|(?<=.)\\.$", "") : plain;
    return spellings.computeIfAbsent(kind + " " + Text.lower(same), key -> Text.composed(text));
  }
}
