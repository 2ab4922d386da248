package org.topofm.input.cohort.source;

import java.nio.file.Path;
import java.util.Collection;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.topofm.core.BadInputException;
import org.topofm.core.Names;

/**
 * Where the classes come from. An empty string means not given.
 *
 * @param table a table of subjects to join to the recordings
 * @param sheet the sheet of that table's workbook, or else of the cohort's own
 * @param subjectColumn the subject column of that table, or else of the cohort's own
 * @param labelColumn the class column of that table, or else of the cohort's own
 * @param pattern a regular expression on a file's path; its first group is the class
 * @param classes what each class that is kept is called; none keeps all as they are
 * @param optional whether the work needs no classes, so that the table may hold covariates alone
 */
public record LabelSource(
    @Nullable Path table,
    String sheet,
    String subjectColumn,
    String labelColumn,
    String pattern,
    Map<String, String> classes,
    boolean optional) {
  public static final LabelSource NONE = new LabelSource(null, "", "", "", "", Map.of(), false);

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

  /** Whether the user has said where the recordings' own classes are. */
  boolean named() {
    return !(pattern + labelColumn).isEmpty();
  }

  /**
   * What {@code --classes} calls each of the labels that it keeps. It refuses one that is not among
   * them.
   */
  public Map<String, String> kept(Collection<String> labels) {
    Map<String, String> kept = new TreeMap<>();
    if (classes.isEmpty()) {
      labels.forEach(label -> kept.put(label, label));
    }
    classes.forEach(
        (name, joined) -> {
          String label =
              labels.contains(name)
                  ? name
                  : labels.stream()
                      .filter(name::equalsIgnoreCase)
                      .findFirst()
                      .orElseThrow(
                          () -> Names.unknown("--classes", "class", name, new TreeSet<>(labels)));
          kept.put(label, joined.equals(name) ? label : joined);
        });
    return kept;
  }
}
