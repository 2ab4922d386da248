package org.topofm.table.export;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.topofm.core.BadInputException;
import org.topofm.core.Text;
import org.topofm.core.io.Csv;
import org.topofm.core.io.Json;
import org.topofm.core.io.TextFiles;
import org.topofm.input.recording.table.HeadedTable;
import org.topofm.input.recording.table.TextRows;
import org.topofm.model.pipeline.Origin;
import org.topofm.table.extract.RecordingFeatures;

/**
 * What a folder that {@code maps} wrote says of its pictures, so that nothing is guessed from their
 * names.
 *
 * @param maps the folders in it that the list holds for
 * @param rows each segment's cells by heading, under its file's path inside such a folder
 */
record MapList(
    ExportProvenance provenance, List<String> maps, Map<String, Map<String, String>> rows) {
  /** A recording's digests, with a space between. */
  static final String DIGESTS = "digests";

  private static final String NAME = "segments.csv";
  private static final String LOCK = ".topofm.lock";
  private static final String STYLE = "style";

  private record Maps(List<String> maps) {}

  static List<String> row(RecordingFeatures recording, int segment, String file) {
    return RowNames.joined(
        RowNames.of(recording, segment),
        List.of(
            RowNames.start(recording, segment),
            file,
            String.join(" ", recording.entry().digests())));
  }

  /** A folder's, unless an earlier release wrote it or something else did. */
  static Optional<MapList> in(Path folder) {
    Path described = folder.resolve(ExportProvenance.NAME);
    if (!Files.isRegularFile(described) || !Files.isRegularFile(folder.resolve(NAME))) {
      return Optional.empty();
    }
    return ExportProvenance.read(described)
        .map(
            provenance ->
                new MapList(
                    provenance,
                    Json.parse(described, TextFiles.read(described), Maps.class).maps,
                    rows(folder.resolve(NAME))));
  }

  private static Map<String, Map<String, String>> rows(Path file) {
    List<String> needed = RowNames.header(List.of(RowNames.FILE, DIGESTS));
    HeadedTable table =
        HeadedTable.find(file, List.of(DIGESTS))
            .filter(found -> found.names().containsAll(needed))
            .orElseThrow(
                () ->
                    new BadInputException(
                        file,
                        "it lacks one of the columns " + String.join(", ", needed),
                        "write the maps again"));
    Map<String, Map<String, String>> rows = new LinkedHashMap<>();
    for (TextRows.Line line : table.rows()) {
      Map<String, String> cells = new HashMap<>();
      table
          .names()
          .forEach(name -> cells.put(name, Csv.text(line.cell(table.names().indexOf(name)))));
      rows.put(Text.composed(cells.getOrDefault(RowNames.FILE, "")), cells);
    }
    return rows;
  }

  /** How its pictures were made, if they are those that a network sees. */
  Optional<Origin> origin() {
    return Optional.of(provenance.origin())
        .filter(origin -> !provenance.flag(STYLE).contains("scalp"));
  }

  /** Writes a list. What an earlier run or another shard drew there in the same way stays in it. */
  static synchronized void write(
      Path folder,
      List<String> events,
      List<List<String>> rows,
      ExportProvenance provenance,
      List<String> maps) {
    List<String> header =
        RowNames.header(RowNames.joined(events, List.of(RowNames.START, RowNames.FILE, DIGESTS)));
    try (FileChannel lock =
        FileChannel.open(
            folder.resolve(LOCK), StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
      take(lock);
      Optional<MapList> earlier =
          in(folder)
              .filter(
                  list ->
                      list.provenance.origin().recipe().equals(provenance.origin().recipe())
                          && Stream.of(STYLE, "events", "window")
                              .allMatch(
                                  flag ->
                                      list.provenance.flag(flag).equals(provenance.flag(flag))));
      int recording = header.indexOf("recording");
      Set<String> drawn = rows.stream().map(row -> row.get(recording)).collect(Collectors.toSet());
      Stream<List<String>> others =
          earlier.stream()
              .flatMap(list -> list.rows.values().stream())
              .map(cells -> header.stream().map(name -> cells.getOrDefault(name, "")).toList())
              .filter(row -> !drawn.contains(row.get(recording)));
      Csv.write(folder.resolve(NAME), header, Stream.concat(others, rows.stream()));
      Origin origin = provenance.origin();
      List<String> sets =
          RowNames.joined(
              earlier.map(list -> list.provenance.origin().sets()).orElse(List.of()),
              origin.sets());
      List<String> all = RowNames.joined(earlier.map(MapList::maps).orElse(List.of()), maps);
      provenance
          .with(new Origin(origin.recipe(), sets.stream().distinct().toList(), origin.fits()))
          .write(folder, Map.of("maps", all.stream().distinct().toList()));
    } catch (IOException e) {
      throw new BadInputException(folder, "cannot write to this folder", "choose another place");
    }
  }

  private static void take(FileChannel lock) {
    try {
      lock.lock();
    } catch (IOException noLocksOnThisFileSystem) {
      // Only shards that end at the same moment need it.
    }
  }
}
