package org.topofm.input.cohort.source;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.topofm.core.BadInputException;

/**
 * Where the classes come from. An empty string means not given.
 *
 * @param table a table of subjects to join to the recordings
 * @param sheet the sheet of that table's workbook, or else of the cohort's own
 * @param subjectColumn the subject column of that table, or else of the cohort's own
 * @param labelColumn the class column of that table, or else of the cohort's own
 * @param pattern a regular expression on a file's path; its first group is the class
 */
public record LabelSource(
    @Nullable Path table, String sheet, String subjectColumn, String labelColumn, String pattern) {
  public static final LabelSource NONE = new LabelSource(null, "", "", "", "");

  public LabelSource {
    if (!pattern.isEmpty() && !labelColumn.isEmpty()) {
      throw new BadInputException(
          "--label-pattern and --label-column", "both name the classes", "keep one");
    }
  }

  /** The column names that are meant for a manifest, a long table or participants.tsv. */
  LabelSource forCohortFile() {
    return table == null ? this : NONE;
  }
}
