package org.topofm.cohort.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.topofm.cohort.RecordingId;
import org.topofm.core.BadInputException;
import org.topofm.core.Remarks;
import org.topofm.core.Text;
import org.topofm.core.io.Binary;
import org.topofm.core.io.Csv;
import org.topofm.montage.Electrodes;
import org.topofm.recording.format.RecordingReader;
import org.topofm.recording.table.ColumnNames;
import org.topofm.recording.table.HeadedTable;
import org.topofm.recording.table.NumberStyle;
import org.topofm.recording.table.Spreadsheet;
import org.topofm.recording.table.TextRows;
import org.topofm.recording.table.TimeColumn;

/** A table with a row a subject, which gives recordings their class and covariates. */
record SubjectTable(HeadedTable table, int subject, int label) {
  private static final Pattern PERSONAL = Pattern.compile("age.*|sex|gender|handedness");

  static SubjectTable read(Path file, LabelSource source) {
    List<String> keys =
        Stream.of(
                ColumnNames.SUBJECT,
                ColumnNames.LABEL,
                List.of(TextRows.key(source.subjectColumn()), TextRows.key(source.labelColumn())))
            .flatMap(List::stream)
            .filter(key -> !key.isEmpty())
            .toList();
    HeadedTable table =
        HeadedTable.find(file, keys)
            .or(() -> HeadedTable.find(file, line -> line.filled() > 1, true))
            .filter(found -> !found.rows().isEmpty())
            .orElseThrow(
                () ->
                    new BadInputException(
                        file,
                        "it has no header with rows below it",
                        "give a row a subject, under names such as subject and label"));
    int subject = CohortColumns.subject(file, table.names(), source.subjectColumn());
    int label =
        source.pattern().isEmpty()
            ? CohortColumns.label(file, table.names(), source.labelColumn())
            : -1;
    return new SubjectTable(table, Math.max(0, subject), label);
  }

  /** Whether a file among {@code all} describes subjects, and holds no signal. */
  static boolean looksLikeOne(Path file, List<Found> all) {
    long size = file.toFile().length();
    if (!(Spreadsheet.is(file) || RecordingReader.isText(file))
        || Text.extension(file).equals("gz")
        || size == 0
        || size > 4 << 20) {
      return false;
    }
    try {
      // Most recordings show themselves by a first line of numbers or of electrodes.
      List<String> words =
          Spreadsheet.is(file)
              ? List.of("")
              : Text.split(new String(Binary.head(file, 400), ISO_8859_1), "[\\s,;\"]+");
      if (words.stream().allMatch(word -> word.matches("[-+.\\deE]+"))
          || words.stream()
                  .filter(word -> word.length() < 5 && Electrodes.resolve(word).isPresent())
                  .count()
              > 3) {
        return false;
      }
      SubjectTable found = read(file, LabelSource.NONE);
      List<String> names = found.names();
      boolean personal =
          found.label >= 0
              || found.table.names().stream()
                  .anyMatch(name -> PERSONAL.matcher(TextRows.key(name)).matches());
      return names.stream().distinct().count() * 2 > names.size()
          && found.table.names().stream().noneMatch(TimeColumn::named)
          && (personal
              || (names.size() < 4 * all.size() + 20
                  && SubjectNames.found(new SubjectNames(names).rowsOfPaths(all)) * 2
                      > names.size()));
    } catch (BadInputException notATable) {
      return false;
    }
  }

  /** The columns that could be classes: the usual one, then those with a few values. */
  List<String> classColumns() {
    IntPredicate few =
        c -> {
          long values =
              table.rows().stream()
                  .map(row -> row.cell(c))
                  .filter(cell -> !blank(cell))
                  .distinct()
                  .count();
          return c != subject && values >= 2 && values <= Math.min(6, table.rows().size() / 2);
        };
    IntPredicate personal = c -> PERSONAL.matcher(TextRows.key(table.names().get(c))).matches();
    IntStream others = IntStream.range(0, table.names().size()).filter(few);
    return label >= 0
        ? List.of(table.names().get(label))
        : others
            .boxed()
            .sorted(Comparator.comparing(personal::test))
            .map(table.names()::get)
            .toList();
  }

  /**
   * Gives each recording its row. With {@code byPath} the subject is looked for in the path below
   * {@code root}; otherwise the listing already names it.
   */
  Listing join(Path root, Listing listing, boolean byPath) {
    List<Listing.Item> items = listing.items();
    List<String> names = names();
    requireOneClassEach(names);
    if (label < 0
        && items.stream().allMatch(item -> item.id().label().equals(RecordingId.UNLABELLED))) {
      throw new BadInputException(
          table.file(),
          "no column is named label, class, group or diagnosis",
          "pass --label-column with one of: " + String.join(", ", table.names()));
    }
    SubjectNames index = new SubjectNames(names);
    int[] rows =
        byPath
            ? index.rowsOfPaths(items.stream().map(item -> Found.below(root, item.file())).toList())
            : index.rowsOf(items.stream().map(item -> item.id().subject()).toList());

    CohortColumns columns = new CohortColumns();
    List<Listing.Item> joined = new ArrayList<>();
    Set<String> unknown = new LinkedHashSet<>();
    Set<String> unused = new LinkedHashSet<>(names);
    for (int i = 0; i < rows.length; i++) {
      Listing.Item item = items.get(i);
      unused.remove(rows[i] < 0 ? "" : names.get(rows[i]));
      if (rows[i] >= 0 && (label < 0 || !blank(table.rows().get(rows[i]).cell(label)))) {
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
        joined, Stream.concat(listing.notes().stream(), notes(unknown, unused)).toList());
  }

  private Listing.Item described(Listing.Item item, TextRows.Line row, CohortColumns columns) {
    int batch = table.column(ColumnNames.BATCH);
    RecordingId id = item.id();
    return item.with(
        columns.identity(
            id.name(),
            Csv.text(row.cell(subject)),
            label < 0 ? id.label() : Csv.text(row.cell(label)),
            blank(row.cell(batch)) ? id.batch() : row.cell(batch)),
        CohortColumns.covariates(table, row, subject, label, batch).plus(item.traits().facts()));
  }

  private Stream<String> notes(Set<String> unknown, Set<String> unused) {
    String file = String.valueOf(table.file().getFileName());
    List<String> notes = new ArrayList<>();
    notes.add(
        Text.format(
            "Subjects come from the column '%s' of %s%s.",
            table.names().get(subject),
            file,
            label < 0 ? "" : ", and classes from '" + table.names().get(label) + "'"));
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

  private void requireOneClassEach(List<String> names) {
    Map<String, TextRows.Line> seen = new HashMap<>();
    for (int r = 0; r < names.size(); r++) {
      TextRows.Line row = table.rows().get(r);
      TextRows.Line earlier = seen.putIfAbsent(Text.lower(names.get(r)), row);
      if (earlier != null
          && !names.get(r).isEmpty()
          && !Text.lower(earlier.cell(label)).equals(Text.lower(row.cell(label)))) {
        throw new BadInputException(
            table.where(row),
            names.get(r) + " has another class on line " + earlier.number(),
            "keep one row a subject; for a person in two classes, use --label-pattern or a"
                + " manifest");
      }
    }
  }

  private List<String> names() {
    return table.rows().stream().map(row -> Csv.text(row.cell(subject))).toList();
  }

  private static boolean blank(String cell) {
    return NumberStyle.missing(cell) && !cell.equalsIgnoreCase("none");
  }
}
