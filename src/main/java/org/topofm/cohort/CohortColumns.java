package org.topofm.cohort;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.topofm.core.BadInputException;
import org.topofm.core.Names;
import org.topofm.core.Text;
import org.topofm.recording.table.ColumnNames;
import org.topofm.recording.table.HeadedTable;
import org.topofm.recording.table.TextRows;

/** The columns that say whose a row is, in manifests, long tables and participants.tsv. */
final class CohortColumns {

  private final Map<String, String> spellings = new HashMap<>();
  private final Map<String, String> labels = new HashMap<>();

  /** The class column that the user named, else the usual one, else -1. */
  static int label(Path file, List<String> names, String given) {
    int column =
        HeadedTable.column(
            names, given.isEmpty() ? ColumnNames.LABEL : List.of(TextRows.key(given)));
    if (column < 0 && !given.isEmpty()) {
      throw Names.unknown(file, "label column", given, names);
    }
    return column;
  }

  /**
   * An identity whose parts are spelt as they first were, whatever their letter case. A subject
   * keeps one class.
   */
  RecordingId identity(String where, String name, String subject, String label, String batch) {
    RecordingId id =
        new RecordingId(
            name, usual("subject", subject), usual("label", label), usual("batch", batch));
    String earlier = labels.putIfAbsent(id.subject(), id.label());
    if (earlier != null && !earlier.equals(id.label())) {
      throw new BadInputException(
          where,
          "subject " + id.subject() + " is labelled both " + earlier + " and " + id.label(),
          "give each subject one class, and different people different names");
    }
    return id;
  }

  private String usual(String kind, String text) {
    return spellings.computeIfAbsent(kind + " " + Text.lower(text), key -> text);
  }
}
