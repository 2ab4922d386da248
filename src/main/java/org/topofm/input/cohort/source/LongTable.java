package org.topofm.input.cohort.source;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.topofm.core.BadInputException;
import org.topofm.core.Groups;
import org.topofm.core.io.Csv;
import org.topofm.input.cohort.Cohort;
import org.topofm.input.cohort.CohortEntry;
import org.topofm.input.cohort.RecordingId;
import org.topofm.input.montage.Electrodes;
import org.topofm.input.recording.RawRecording;
import org.topofm.input.recording.ReadOptions;
import org.topofm.input.recording.Recording;
import org.topofm.input.recording.format.RecordingReader;
import org.topofm.input.recording.format.TextFormat;
import org.topofm.input.recording.table.ColumnNames;
import org.topofm.input.recording.table.HeadedTable;
import org.topofm.input.recording.table.SampleTable;
import org.topofm.input.recording.table.TableShape;
import org.topofm.input.recording.table.TimeColumn;

/**
 * One table for a whole cohort, with a subject column and usually a class column beside the
 * channels.
 */
final class LongTable {
  private LongTable() {}

  /** The cohort, if the file is such a table. */
  static Optional<Cohort> find(Path file, CohortOptions options) {
    TableShape shape = TableShape.of(file, options.read());
    LabelSource named = options.labels().forCohortFile();
    int subject = CohortColumns.subject(file, shape.names(), named.subjectColumn());
    if (subject < 0) {
      return Optional.empty();
    }
    int[] columns = {
      subject,
      CohortColumns.label(file, shape.names(), named.labelColumn()),
      HeadedTable.column(shape.names(), ColumnNames.BATCH),
      HeadedTable.column(shape.names(), ColumnNames.RECORDING)
    };
    SampleTable table = SampleTable.read(file, shape, Arrays.stream(columns));
    return table.numbersRows(subject)
        ? Optional.empty()
        : Optional.of(cohort(table, columns, options.read()));
  }

  private static List<String> cells(SampleTable table, int row, int[] columns) {
    return Arrays.stream(columns)
        .mapToObj(c -> c < 0 ? "" : Csv.text(requireNonNull(table.words().get(c)).get(row)))
        .toList();
  }

  private static Cohort cohort(SampleTable table, int[] columns, ReadOptions given) {
    Path file = table.file();
    List<Integer> numbers = IntStream.range(0, table.rows().size()).boxed().toList();
    Map<List<String>, List<Integer>> rowsOf =
        Groups.inOrder(numbers, row -> cells(table, row, columns));
    Set<String> notes = new LinkedHashSet<>();
    boolean known =
        given.rate() == 0
            && table.shape().names().containsAll(Electrodes.CLINICAL_19)
            && table.shape().names().stream().noneMatch(TimeColumn::named)
            && rowsOf.keySet().stream().allMatch(key -> key.get(0).matches("v\\d+p?"));
    if (known) {
      notes.add("Recognised the public ADHD/control dataset as one table: 128 Hz.");
    }
    ReadOptions options = known ? given.with(128, List.of()) : given;
    CohortColumns people = new CohortColumns();
    List<CohortEntry> entries = new ArrayList<>();
    Set<String> names = new HashSet<>();
    rowsOf.forEach(
        (key, rows) -> {
          if (key.get(0).isEmpty() || (columns[1] >= 0 && CohortColumns.blank(key.get(1)))) {
            throw new BadInputException(
                file,
                "sample row " + (rows.get(0) + 1) + " has no subject or no class",
                "fill both in on every row");
          }
          String name = key.get(0) + (key.get(3).isEmpty() ? "" : "_" + key.get(3));
          RecordingId id =
              people.identity(
                  names.add(name) ? name : name + "_" + entries.size(),
                  key.get(0),
                  columns[1] < 0 ? RecordingId.UNLABELLED : key.get(1),
                  key.get(2));
          RawRecording raw =
              TextFormat.recording(
                  table.withRows(rows.stream().map(table.rows()::get).toList()), options);
          // Without times, rows that lie apart in the table are not known to follow on.
          if (table.shape().names().stream().noneMatch(TimeColumn::named)) {
            IntStream.range(1, rows.size())
                .filter(i -> rows.get(i) != rows.get(i - 1) + 1)
                .forEach(raw.breaks::add);
          }
          Recording recording = RecordingReader.finish(file, raw, options);
          recording.notes().stream()
              .filter(note -> !note.startsWith("Columns that"))
              .forEach(notes::add);
          entries.add(
              new CohortEntry(
                  id, file + " (" + id.name() + ")", recording.header(), () -> recording, null));
        });
    return new Cohort(file.toString(), entries, List.of(), List.copyOf(notes));
  }
}
