package org.topofm.table.export;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.topofm.core.Progress;
import org.topofm.core.Text;
import org.topofm.core.io.AtomicFile;
import org.topofm.feature.Units;
import org.topofm.map.topomap.Images;
import org.topofm.map.topomap.MapContent;
import org.topofm.table.extract.Extractor;
import org.topofm.table.extract.RecordingFeatures;

/**
 * Writes an export's maps as {@code <feature>/<label>/<recording>-<segment>.png}, with their {@link
 * MapList}.
 */
public final class MapExporter {
  private final Exporter export;
  private final Extractor extractor;
  private final Path folder;
  private final Map<String, String> labels;
  private final Map<String, String> recordings;

  /** Gives, for a recording and then a map, each segment's PNG by its number. */
  private interface Painter {
    Function<MapContent, IntFunction<byte[]>> of(RecordingFeatures extracted);
  }

  public MapExporter(Exporter export, Path folder) {
    this.export = export;
    this.folder = folder;
    extractor = export.extractor();
    labels = fileNames(export.data().cohort().classes());
    recordings =
        fileNames(export.data().entries().stream().map(entry -> entry.id().name()).toList());
  }

  /** A name on disk for each, which no other has in any letter case. */
  private static Map<String, String> fileNames(List<String> names) {
    Map<String, String> safe = new HashMap<>();
    Map<String, Integer> taken = new HashMap<>();
    for (String name : names) {
      int count = taken.merge(Text.lower(Text.fileName(name)), 1, Integer::sum);
      safe.put(name, Text.fileName(name) + (count > 1 ? "~" + count : ""));
    }
    return safe;
  }

  /** Writes the pictures that the network sees, and returns how many. */
  public long network() {
    return write(
        extractor.contents(),
        extracted ->
            map -> {
              double[][] scaled = extractor.maps().scaled(extracted, map);
              return segment -> Images.png(extractor.maps().image(scaled[segment]));
            });
  }

  /** The same for scalp maps, which are for people. */
  public long scalp() {
    if (export.entries().isEmpty()) {
      return 0;
    }
    ScalpPictures pictures = new ScalpPictures(extractor.recipe(), export.entries().get(0));
    return write(
        extractor.features().stream().map(List::of).map(MapContent::new).toList(),
        extracted -> {
          String unit = Units.ofSignal(extracted.entry().open().inMicrovolts());
          return map ->
              pictures.of(
                  extracted, extractor.picks().get(extractor.features().indexOf(map.name())), unit);
        });
  }

  private long write(List<MapContent> maps, Painter painter) {
    AtomicFile.folder(folder);
    Findings findings = new Findings(export);
    List<List<String>> rows = new ArrayList<>();
    try (Progress progress =
        export
            .workspace()
            .start("maps", extractor.segments(export.entries()) * maps.size(), "maps")) {
      extractor
          .map(
              export.entries(),
              entry ->
                  draw(findings.extract(entry.keptOpen(), steps -> {}), maps, painter, progress))
          .forEach(rows::addAll);
    }
    findings.tell(rows.size());
    MapList.write(
        folder,
        export.data().cohort().eventColumns(),
        rows,
        export.provenance(),
        maps.stream().map(MapContent::name).toList());
    return (long) rows.size() * maps.size();
  }

  /** Draws a recording's maps, and gives its rows of the list. */
  private List<List<String>> draw(
      RecordingFeatures extracted, List<MapContent> maps, Painter painter, Progress progress) {
    int[] kept = extracted.kept();
    IntFunction<String> file =
        segment ->
            labels.get(extracted.label(segment))
                + "/"
                + recordings.get(extracted.entry().id().name())
                + "-"
                + segment
                + ".png";
    Function<MapContent, IntFunction<byte[]>> ofMap = painter.of(extracted);
    for (MapContent map : maps) {
      IntFunction<byte[]> ofSegment = ofMap.apply(map);
      export
          .workspace()
          .workers()
          .forEach(
              kept.length,
              i -> {
                byte[] png = ofSegment.apply(kept[i]);
                AtomicFile.write(
                    folder.resolve(map.name()).resolve(file.apply(kept[i])), out -> out.write(png));
                progress.advance(1);
              });
    }
    return Arrays.stream(kept)
        .mapToObj(segment -> MapList.row(extracted, segment, file.apply(segment)))
        .toList();
  }
}
