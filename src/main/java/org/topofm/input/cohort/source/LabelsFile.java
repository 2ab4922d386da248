package org.topofm.input.cohort.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.file.Path;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.topofm.core.BadInputException;
import org.topofm.core.Groups;
import org.topofm.core.Text;
import org.topofm.core.io.Binary;
import org.topofm.input.cohort.Classes;
import org.topofm.input.cohort.RecordingId;
import org.topofm.input.montage.Electrodes;
import org.topofm.input.recording.format.RecordingReader;
import org.topofm.input.recording.table.ColumnNames;
import org.topofm.input.recording.table.HeadedTable;
import org.topofm.input.recording.table.Spreadsheet;
import org.topofm.input.recording.table.TextRows;
import org.topofm.input.recording.table.TimeColumn;

/**
 * A file with a row a subject. Which sheet holds the table, and which column the subjects, is
 * settled by the recordings' names.
 *
 * @param readings each sheet with each column that may name the subjects, the likeliest first
 */
record LabelsFile(LabelSource source, List<SubjectTable> readings) {
  private static final Pattern PERSONAL = Pattern.compile("age.*|sex|gender|handedness");

  /**
   * One reading, held against the recordings.
   *
   * @param rows each recording's row, or -1
   * @param named how many rows are found by more than a number that is part of a name
   */
  private record Match(SubjectTable reading, int[] rows, long named) {
    long found() {
      return SubjectNames.found(rows);
    }

    boolean contradicts(Match other) {
      return IntStream.range(0, rows.length)
          .filter(i -> rows[i] >= 0 && other.rows[i] >= 0)
          .anyMatch(
              i ->
                  !reading.labelOf(rows[i]).equalsIgnoreCase(other.reading.labelOf(other.rows[i])));
    }
  }

  static LabelsFile read(Path file, LabelSource source) {
    List<String> named =
        Stream.of(source.subjectColumn(), source.labelColumn())
            .map(TextRows::key)
            .filter(key -> !key.isEmpty())
            .toList();
    List<String> keys =
        Stream.of(ColumnNames.SUBJECT, ColumnNames.LABEL, named).flatMap(List::stream).toList();
    List<HeadedTable> tables =
        Stream.of(HeadedTable.naming(keys), line -> line.filled() > 1)
            .map(isHeader -> HeadedTable.findAll(file, source.sheet(), isHeader))
            .map(all -> all.stream().filter(table -> !table.rows().isEmpty()).toList())
            .filter(all -> !all.isEmpty())
            .findFirst()
            .orElseThrow(
                () ->
                    new BadInputException(
                        file,
                        "it has no header with rows below it",
                        "give a row a subject, under names such as subject and label"));
    List<SubjectTable> readings =
        Groups.preferring(
                tables, table -> named.stream().allMatch(key -> table.column(List.of(key)) >= 0))
            .stream()
            .flatMap(table -> SubjectTable.readings(table, source))
            .toList();
    return new LabelsFile(source, Groups.preferring(readings, reading -> reading.label() >= 0));
  }

  boolean hasClasses() {
    return readings.get(0).label() >= 0;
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
      SubjectTable found = read(file, LabelSource.NONE).readings.get(0);
      List<String> names = found.names();
      boolean personal =
          found.label() >= 0 || found.table().names().stream().anyMatch(LabelsFile::personal);
      return names.stream().distinct().count() * 2 > names.size()
          && found.table().names().stream().noneMatch(TimeColumn::named)
          && (personal
              || (names.size() < 4 * all.size() + 20
                  && SubjectNames.found(new SubjectNames(names, true).rowsOfPaths(all)) * 2
                      > names.size()));
    } catch (BadInputException notATable) {
      return false;
    }
  }

  private static boolean personal(String column) {
    return PERSONAL.matcher(TextRows.key(column)).matches();
  }

  /** The columns that could be classes: the usual one, or else those with a few values. */
  List<String> classColumns() {
    SubjectTable first = readings.get(0);
    HeadedTable table = first.table();
    if (hasClasses()) {
      return List.of(table.names().get(first.label()));
    }
    IntPredicate few =
        c -> {
          long values = SubjectTable.values(table, c).distinct().count();
          return c != first.subject()
              && values >= 2
              && values <= Math.min(Classes.FEW, table.rows().size() / 2);
        };
    return IntStream.range(0, table.names().size())
        .filter(few)
        .mapToObj(table.names()::get)
        .sorted(Comparator.comparing(LabelsFile::personal))
        .toList();
  }

  /**
   * Gives each recording its row. With {@code byPath} the subject is looked for in the path below
   * {@code root}; otherwise the listing already names it.
   */
  Listing join(Path root, Listing listing, boolean byPath) {
    List<Found> files =
        listing.items().stream().map(item -> Found.below(root, item.file())).toList();
    List<String> subjects = listing.items().stream().map(item -> item.id().subject()).toList();
    Function<SubjectNames, int[]> search =
        names -> byPath ? names.rowsOfPaths(files) : names.rowsOf(subjects);
    Match best =
        best(
            readings.stream()
                .map(
                    reading ->
                        new Match(
                            reading,
                            search.apply(new SubjectNames(reading.names(), true)),
                            SubjectNames.found(
                                search.apply(new SubjectNames(reading.names(), false)))))
                .toList());
    CohortColumns.requireOneClassColumn(
        best.reading.table(), best.reading.label(), source.labelColumn());
    if (best.reading.label() < 0
        && !source.optional()
        && listing.items().stream()
            .allMatch(item -> item.id().label().equals(RecordingId.UNLABELLED))) {
      throw new BadInputException(
          best.reading.table().file(),
          "no column is named label, class, group or diagnosis",
          "pass --label-column with one of: " + String.join(", ", best.reading.table().names()));
    }
    return best.reading.join(listing, best.rows, best.named > 0);
  }

  /**
   * Of the readings that find about as many recordings as any: one that does so by whole names,
   * then one under a subject's heading, then the one that finds the most. Those that are as good
   * must agree with it.
   */
  private static Match best(List<Match> all) {
    long most = all.stream().mapToLong(Match::found).max().orElseThrow();
    List<Match> rivals = Groups.preferring(all, match -> 2 * match.found() > most);
    rivals = Groups.preferring(rivals, match -> 2 * match.named > most && match.reading.spelt());
    rivals = Groups.preferring(rivals, match -> match.reading.headed());
    Match best = Collections.max(rivals, Comparator.comparingLong(Match::found));
    for (Match rival : rivals) {
      if (4 * rival.found() > 3 * best.found() && rival.contradicts(best)) {
        boolean oneSheet = rival.reading.table().equals(best.reading.table());
        throw new BadInputException(
            best.reading.table().file(),
            Text.format(
                "the recordings' names fit both %s and %s, which give them different classes",
                best.reading.source(), rival.reading.source()),
            oneSheet
                ? "name the right one with --subject-column"
                : "name the right one with --sheet");
      }
    }
    return best;
  }
}
