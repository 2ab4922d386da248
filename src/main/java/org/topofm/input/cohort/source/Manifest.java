package org.topofm.input.cohort.source;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.topofm.core.BadInputException;
import org.topofm.core.Text;
import org.topofm.core.io.Csv;
import org.topofm.core.io.Unpacked;
import org.topofm.input.cohort.RecordingId;
import org.topofm.input.montage.Electrodes;
import org.topofm.input.recording.ReadOptions;
import org.topofm.input.recording.table.ColumnNames;
import org.topofm.input.recording.table.HeadedTable;
import org.topofm.input.recording.table.NumberStyle;
import org.topofm.input.recording.table.Spreadsheet;
import org.topofm.input.recording.table.TextRows;

/**
 * A table that lists recordings: {@code path}, {@code subject}, {@code label}, and optionally
 * {@code rate}, {@code channels} and {@code batch} or {@code site}.
 */
final class Manifest {
  private static final List<String> PATH = List.of("path", "filepath", "file", "filename");

  private static final List<String> RATE =
      List.of("rate", "ratehz", "samplingrate", "samplerate", "fs", "sfreq", "srate");

  /** The note of a listing whose subjects are guesses. */
  static final String NO_SUBJECTS =
      "The manifest has no subject column, so subjects come from the file names.";

  private Manifest() {}

  /** The listing, if the file is a manifest. */
  static Optional<Listing> find(Path file, CohortOptions options) {
    if (!Spreadsheet.is(file) && holdsSamples(file)) {
      return Optional.empty();
    }
    return HeadedTable.find(file, options.labels().forCohortFile().sheet(), PATH)
        .map(table -> list(table, options));
  }

  /** A long table of samples may have a file column too, but it also has electrodes. */
  private static boolean holdsSamples(Path file) {
    return Stream.of('\t', ';', ',')
        .flatMap(separator -> TextRows.head(file, separator, 30).stream())
        .filter(HeadedTable.naming(PATH))
        .flatMap(line -> line.cells().stream())
        .anyMatch(cell -> Electrodes.resolve(cell).isPresent());
  }

  private static Listing list(HeadedTable table, CohortOptions options) {
    LabelSource named = options.labels().forCohortFile();
    int subject = CohortColumns.subject(table.file(), table.names(), named.subjectColumn());
    int label = CohortColumns.label(table.file(), table.names(), named.labelColumn());
    CohortColumns.requireOneClassColumn(table, label, named.labelColumn());
    CohortColumns columns = new CohortColumns();
    Map<Path, Long> seen = new HashMap<>();
    List<Listing.Item> items = new ArrayList<>();
    for (TextRows.Line row : table.rows()) {
      String where = table.where(row);
      IntFunction<String> filled =
          column -> {
            if (CohortColumns.blank(row.cell(column))) {
              throw new BadInputException(
                  where,
                  "the " + table.names().get(column) + " cell is empty",
                  "fill it in, or remove the row");
            }
            return Csv.text(row.cell(column));
          };
      Path path = locate(table.file(), filled.apply(table.column(PATH)), where);
      Long earlier = seen.put(path.toAbsolutePath().normalize(), row.number());
      if (earlier != null) {
        throw new BadInputException(
            where, path + " is already listed on line " + earlier, "list each file once");
      }
      String rateText = row.cell(table.column(RATE)).replaceFirst("(?i)\\s*hz$", "");
      double rate = new NumberStyle(true, !rateText.matches("\\d,000")).parse(rateText).orElse(0);
      if (rate <= 0) {
        throw new BadInputException(
            where,
            "the rate '" + rateText + "' is not a number above 0",
            "give samples a second, or leave the cell empty");
      }
      String name = Found.below(path, path).name();
      String who = subject < 0 ? Subjects.ofName(path, name, options) : filled.apply(subject);
      String kind = label < 0 ? RecordingId.UNLABELLED : filled.apply(label);
      int batch = table.column(ColumnNames.BATCH);
      int channels = table.column(List.of("channels"));
      RecordingId id = columns.identity(name, who, kind, row.cell(batch));
      ReadOptions read = options.read().with(rate, ReadOptions.names(row.cell(channels)));
      int[] used = {table.column(PATH), table.column(RATE), subject, label, batch, channels};
      items.add(new Listing.Item(id, path, read, CohortColumns.covariates(table, row, used)));
    }
    if (items.isEmpty()) {
      throw new BadInputException(
          table.file(), "the manifest lists no recording", "add a row for each file");
    }
    return new Listing(items, subject < 0 ? List.of(NO_SUBJECTS) : List.of());
  }

  /**
   * Finds a listed file from the manifest's folder, in any letter case. Of a path from another
   * machine, the longest tail that exists is taken.
   */
  private static Path locate(Path manifest, String written, String where) {
    try {
      String text = written.replace('\\', '/');
      Path direct = manifest.resolveSibling(text).normalize();
      if (Files.exists(Unpacked.real(direct))) {
        return asOnDisk(direct);
      }
      List<String> parts = Text.split(text, "/");
      boolean absolute = text.matches("(?s)([A-Za-z]:)?/.*");
      Path folder = manifest.toAbsolutePath().resolveSibling("");
      return IntStream.range(0, absolute ? parts.size() : 1)
          .mapToObj(skip -> walk(folder, parts.subList(skip, parts.size())))
          .flatMap(Optional::stream)
          .findFirst()
          .map(Manifest::asOnDisk)
          .orElse(direct);
    } catch (InvalidPathException e) {
      throw new BadInputException(
          where, "'" + Text.brief(written) + "' is not a path", "correct it");
    }
  }

  /** Where letter case does not count, a recording is still named as its file is. */
  private static Path asOnDisk(Path file) {
    try {
      String name = String.valueOf(Unpacked.real(file).toRealPath().getFileName());
      return name.equalsIgnoreCase(String.valueOf(file.getFileName()))
          ? file.resolveSibling(name)
          : file;
    } catch (IOException e) {
      return file;
    }
  }

  private static Optional<Path> walk(Path folder, List<String> parts) {
    if (parts.isEmpty()) {
      return Optional.of(folder.normalize());
    }
    if (Files.exists(folder.resolve(parts.get(0)))) {
      return walk(folder.resolve(parts.get(0)), parts.subList(1, parts.size()));
    }
    try (Stream<Path> children = Files.list(folder)) {
      return children
          .filter(
              child ->
                  Text.lower(String.valueOf(child.getFileName())).equals(Text.lower(parts.get(0))))
          .sorted()
          .findFirst()
          .flatMap(child -> walk(child, parts.subList(1, parts.size())));
    } catch (IOException e) {
      return Optional.empty();
    }
  }
}
