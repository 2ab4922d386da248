package org.topofm.input.cohort.source;

import static org.topofm.input.cohort.source.CohortColumns.blank;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.topofm.core.BadInputException;
import org.topofm.core.Guess;
import org.topofm.core.Remarks;
import org.topofm.core.Text;
import org.topofm.core.io.Csv;
import org.topofm.input.cohort.RecordingId;
import org.topofm.input.recording.table.ColumnNames;
import org.topofm.input.recording.table.HeadedTable;
import org.topofm.input.recording.table.TextRows;

/**
 * A table with a row a subject, which gives recordings their class and covariates.
 *
 * @param subject the column that is looked for in the recordings' names
 * @param person the column that says whose a row is; another, if the first names a person's files
 * @param label -1 if it has no classes
 * @param headed whether the user or its heading says that the column {@code subject} holds them
 */
record SubjectTable(HeadedTable table, int subject, int person, int label, boolean headed) {
  /** Subjects stand near the left edge. */
  private static final int MOST_COLUMNS = 12;

  /** The table under each column that may hold its subjects, the likeliest first. */
  static Stream<SubjectTable> readings(HeadedTable table, LabelSource source) {
    int usual = CohortColumns.subject(table.file(), table.names(), source.subjectColumn());
    int label =
        source.pattern().isEmpty()
            ? CohortColumns.label(table.file(), table.names(), source.labelColumn())
            : -1;
    IntStream others =
        IntStream.range(0, source.subjectColumn().isEmpty() ? table.names().size() : 0)
            .filter(c -> c != label && values(table, c).findAny().isPresent())
            .limit(MOST_COLUMNS);
    // A column of a few values, such as sex, names nobody, and is tried only for want of another.
    IntPredicate varied =
        c -> c == usual || 2 * values(table, c).distinct().count() > values(table, c).count();
    int[] columns =
        IntStream.concat(IntStream.of(usual), others)
            .filter(c -> c >= 0)
            .distinct()
            .filter(varied)
            .toArray();
    long people = values(table, usual).distinct().count();
    boolean recur = people > 2 && people < values(table, usual).count();
    return Arrays.stream(columns.length == 0 ? new int[1] : columns)
        .mapToObj(c -> new SubjectTable(table, c, recur ? usual : c, label, c == usual));
  }

  /** The cells of a column that are not blank. */
  static Stream<String> values(HeadedTable table, int column) {
    return table.rows().stream().map(row -> row.cell(column)).filter(cell -> !blank(cell));
  }

  /** Whether the subjects are more than numbers, which a count of rows or an age could be too. */
  boolean spelt() {
    return values(table, subject).anyMatch(name -> name.codePoints().anyMatch(Character::isLetter));
  }

  String labelOf(int row) {
    return table.rows().get(row).cell(label);
  }

  String source() {
    return "the column '" + table.names().get(subject) + "' of " + table.title();
  }

  /**
   * Gives each recording its row.
   *
   * @param rows each recording's, or -1
   * @param byName whether more than a number ties the rows to the recordings
   */
  Listing join(Listing listing, int[] rows, boolean byName) {
    List<Listing.Item> items = listing.items();
    List<String> names = names();
    CohortColumns.requireOneClassEach(table, this::name, label);

    CohortColumns columns = new CohortColumns();
    List<Listing.Item> joined = new ArrayList<>();
    Set<String> unknown = new LinkedHashSet<>();
    Set<String> unused = new LinkedHashSet<>(names);
    for (int i = 0; i < rows.length; i++) {
      Listing.Item item = items.get(i);
      unused.remove(rows[i] < 0 ? "" : names.get(rows[i]));
      if (rows[i] >= 0 && (label < 0 || !blank(labelOf(rows[i])))) {
        joined.add(described(item, table.rows().get(rows[i]), columns));
      } else {
        unknown.add(item.id().subject());
        if (label < 0) {
          joined.add(item);
        }
      }
    }
    unused.remove("");
    if (joined.isEmpty() || SubjectNames.found(rows) == 0) {
      throw new BadInputException(
          table.file(),
          Text.format(
              "none of the recordings (%s) has a class in it (%s)",
              Text.some(unknown), Text.some(names)),
          "name its columns with --subject-column and --label-column, or the subject's part of a"
              + " file's name with --subject-pattern");
    }
    return new Listing(
        joined,
        Stream.concat(listing.notes().stream(), notes(guess(byName), unknown, unused)).toList());
  }

  private Listing.Item described(Listing.Item item, TextRows.Line row, CohortColumns columns) {
    int batch = table.column(ColumnNames.BATCH);
    RecordingId id = item.id();
    return item.with(
        columns.identity(
            id.name(),
            Csv.text(row.cell(person)),
            label < 0 ? id.label() : Csv.text(row.cell(label)),
            blank(row.cell(batch)) ? id.batch() : row.cell(batch)),
        CohortColumns.covariates(table, row, subject, person, label, batch)
            .plus(item.traits().facts()));
  }

  private Guess guess(boolean byName) {
    return new Guess(
        "Subjects come from "
            + source()
            + (label < 0 ? "" : ", and classes from '" + table.names().get(label) + "'"),
        byName
            ? "the recordings bear its names"
            : "only its numbers are found in the recordings' names",
        table.sheet().isEmpty() ? "--subject-column" : "--subject-column or --sheet",
        byName || headed);
  }

  private Stream<String> notes(Guess guess, Set<String> unknown, Set<String> unused) {
    String file = table.title();
    List<String> notes = new ArrayList<>(List.of(guess.remark()));
    if (!unknown.isEmpty()) {
      notes.add(
          Remarks.warning(
              (label < 0
                      ? "No row in " + file + ", so no covariates: "
                      : "No class in " + file + ", so left out: ")
                  + String.join(", ", unknown)
                  + "."));
    }
    if (!unused.isEmpty()) {
      notes.add(
          Remarks.warning(
              "In " + file + " but without a recording: " + String.join(", ", unused) + "."));
    }
    return notes.stream();
  }

  List<String> names() {
    return table.rows().stream().map(this::name).toList();
  }

  private String name(TextRows.Line row) {
    return Csv.text(row.cell(subject));
  }
}
