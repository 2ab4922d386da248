package org.topofm.table.export;

import de.siegmar.fastcsv.writer.CsvWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.topofm.core.BadInputException;
import org.topofm.core.Progress;
import org.topofm.core.Text;
import org.topofm.core.io.AtomicFile;
import org.topofm.core.io.Csv;
import org.topofm.feature.Column;
import org.topofm.feature.Units;
import org.topofm.input.cohort.Cohort;
import org.topofm.input.cohort.CohortEntry;
import org.topofm.map.topomap.Images;
import org.topofm.map.topomap.MapContent;
import org.topofm.map.topomap.Norms;
import org.topofm.network.Encoder;
import org.topofm.table.extract.Extractor;
import org.topofm.table.extract.Losses;
import org.topofm.table.extract.RecordingFeatures;
import org.topofm.table.extract.Workspace;

/**
 * The {@code features}, {@code maps} and {@code embed} commands on a cohort. Memory does not grow
 * with the cohort.
 *
 * @param entries the cohort's recordings that are written
 */
public record Exporter(
    Workspace workspace, Extractor extractor, Cohort cohort, List<CohortEntry> entries) {
  /** The file beside the maps of trials that gives each one's event and onset. */
  private static final String SEGMENTS = "segments.csv";

  public Exporter(Workspace workspace, Extractor extractor, Cohort cohort) {
    this(workspace, extractor, cohort, cohort.entries());
  }

  /** The same export, with norms that are fitted to its recordings if z-scaling lacks them. */
  public Exporter fitted() {
    if (!extractor.recipe().maps().unfitted()) {
      return this;
    }
    Norms.Fitter fitter = new Norms.Fitter(extractor.recipe().channels());
    try (Progress progress = workspace.start("norms", extractor.segments(entries), "segments")) {
      inOrder(
          entry -> extractor.extract(entry, progress),
          each -> each.addTo(fitter, extractor.features()));
    }
    Norms norms = fitter.norms();
    finish(norms.features().size(), List.of());
    return new Exporter(workspace, extractor.with(norms), cohort, entries);
  }

  /** The same export of other recordings. */
  public Exporter of(List<CohortEntry> others) {
    return new Exporter(workspace, extractor, cohort, others);
  }

  /** Writes a CSV with a row a segment, and returns how many. */
  public long features(Path file) {
    List<String> columns = featureColumns().stream().map(Csv::cell).toList();
    AtomicLong count = new AtomicLong();
    List<Losses.Loss> losses = Collections.synchronizedList(new ArrayList<>());
    AtomicFile.write(
        file,
        out -> {
          try (CsvWriter writer = Csv.writer(out, Text.extension(file).equals("tsv") ? '\t' : ',');
              Progress progress =
                  workspace.start("features", extractor.segments(entries), "segments")) {
            writer.writeRecord(
                Stream.concat(RowNames.header(cohort.eventColumns()).stream(), columns.stream())
                    .toList());
            inOrder(
                entry -> extract(entry, progress, losses),
                extracted -> count.addAndGet(write(extracted, writer)));
          }
          finish(count.get(), losses);
        });
    return count.get();
  }

  private static int write(RecordingFeatures extracted, CsvWriter writer) {
    double[][] rows = extracted.keptRows();
    for (int r = 0; r < rows.length; r++) {
      Stream<String> names = RowNames.of(extracted, extracted.kept()[r]).stream().map(Csv::cell);
      Stream<String> values = Arrays.stream(rows[r]).mapToObj(Double::toString);
      writer.writeRecord(Stream.concat(names, values).toList());
    }
    return rows.length;
  }

  /** Writes {@code <feature>/<label>/<recording>-<segment>.png}, and returns how many. */
  public long maps(Path folder) {
    return write(
        folder,
        extractor.contents(),
        extracted ->
            map -> {
              double[][] scaled = extractor.maps().scaled(extracted, map);
              return segment -> Images.png(extractor.maps().image(scaled[segment]));
            });
  }

  /** As {@link #maps}, with scalp maps for people in place of the network's pictures. */
  public long scalpMaps(Path folder) {
    if (entries.isEmpty()) {
      return 0;
    }
    ScalpPictures pictures = new ScalpPictures(extractor.recipe(), entries.get(0));
    return write(
        folder,
        extractor.features().stream().map(List::of).map(MapContent::new).toList(),
        extracted -> {
          String unit = Units.ofSignal(extracted.entry().open().inMicrovolts());
          return map ->
              pictures.of(
                  extracted, extractor.picks().get(extractor.features().indexOf(map.name())), unit);
        });
  }

  /** Gives, for a recording and then a map, each segment's PNG by its number. */
  private interface Painter {
    Function<MapContent, IntFunction<byte[]>> of(RecordingFeatures extracted);
  }

  private long write(Path folder, List<MapContent> maps, Painter painter) {
    AtomicFile.folder(folder);
    List<List<?>> rows = new ArrayList<>();
    AtomicLong count = new AtomicLong();
    List<Losses.Loss> losses = Collections.synchronizedList(new ArrayList<>());
    try (Progress progress =
        workspace.start("maps", extractor.segments(entries) * maps.size(), "maps")) {
      extractor
          .map(
              entries,
              entry -> {
                RecordingFeatures extracted = extract(entry.keptOpen(), steps -> {}, losses);
                count.addAndGet(draw(extracted, maps, painter, folder, progress));
                return Arrays.stream(extracted.kept())
                    .filter(s -> !extracted.trial(s).event().cells().isEmpty())
                    .mapToObj(s -> RowNames.of(extracted, s))
                    .toList();
              })
          .forEach(rows::addAll);
    }
    finish(count.get(), losses);
    if (!rows.isEmpty()) {
      Csv.write(folder.resolve(SEGMENTS), RowNames.header(cohort.eventColumns()), rows.stream());
    }
    norms().ifPresent(norms -> norms.write(folder.resolve(Norms.FILE)));
    return count.get();
  }

  private Optional<Norms> norms() {
    return Optional.of(extractor.recipe().maps().norms())
        .filter(norms -> !norms.equals(Norms.NONE));
  }

  private int draw(
      RecordingFeatures extracted,
      List<MapContent> maps,
      Painter painter,
      Path folder,
      Progress progress) {
    CohortEntry entry = extracted.entry();
    int[] kept = extracted.kept();
    Function<MapContent, IntFunction<byte[]>> ofMap = painter.of(extracted);
    for (MapContent map : maps) {
      IntFunction<byte[]> ofSegment = ofMap.apply(map);
      IntConsumer write =
          i -> {
            Path subfolder =
                folder.resolve(map.name()).resolve(Text.fileName(extracted.label(kept[i])));
            byte[] png = ofSegment.apply(kept[i]);
            String name = Text.fileName(entry.id().name()) + "-" + kept[i] + ".png";
            AtomicFile.write(subfolder.resolve(name), out -> out.write(png));
            progress.advance(1);
          };
      workspace.workers().forEach(kept.length, write);
    }
    return kept.length * maps.size();
  }

  /** Writes the embeddings in the format of the file's extension, and returns how many rows. */
  public long embeddings(Encoder encoder, Path file, Per per) {
    per.check(cohort);
    List<String> names = mapNames();
    List<Losses.Loss> losses = Collections.synchronizedList(new ArrayList<>());
    try (EmbeddingFile target =
            new EmbeddingFile(file, RowNames.header(cohort.eventColumns()), names, per, encoder);
        Progress progress =
            workspace.start("embedding", extractor.segments(entries) * names.size(), "maps")) {
      inOrder(
          entry -> {
            RecordingFeatures extracted = extract(entry, steps -> {}, losses);
            return Map.entry(
                extracted, extractor.embed(extracted, extractor.contents(), encoder, progress));
          },
          result -> {
            for (int i = 0; i < result.getValue().length; i++) {
              target.add(
                  RowNames.of(result.getKey(), result.getKey().kept()[i]), result.getValue()[i]);
            }
          });
      finish(target.added(), losses);
      return target.commit(norms().orElse(null));
    }
  }

  public List<String> mapNames() {
    return extractor.contents().stream().map(MapContent::name).toList();
  }

  public List<String> featureColumns() {
    return extractor.picks().stream()
        .flatMap(pick -> pick.columns(extractor.recipe().channels()).stream())
        .map(Column::name)
        .toList();
  }

  private RecordingFeatures extract(
      CohortEntry entry, Progress progress, List<Losses.Loss> losses) {
    RecordingFeatures extracted = extractor.extract(entry, progress);
    losses.add(Losses.Loss.of(extracted));
    return extracted;
  }

  /** Says what each class lost, and refuses an export of nothing. */
  private void finish(long count, List<Losses.Loss> losses) {
    new Losses(losses).tell(workspace);
    if (losses.stream().anyMatch(loss -> loss.rebuiltChannels() > 0)) {
      workspace.warn(
          "Exported values show which channels were rebuilt, and covariances plainly so. If one"
              + " class has more of them, a model can learn that; a study fills them in from each"
              + " fold's training recordings instead.");
    }
    if (count == 0 && !entries.isEmpty()) {
      throw new BadInputException(
          entries.get(0).source(),
          "every segment was left out",
          "see the warnings above; --exclude drops a bad channel");
    }
  }

  /** Computes a window of recordings in parallel, then hands them over in the cohort's order. */
  private <T> void inOrder(Function<CohortEntry, T> compute, Consumer<T> write) {

    for (int from = 0; from < entries.size(); ) {
      int to = from + 1;
      for (long segments = 0; to < entries.size() && segments < 1000; to++) {
        segments += extractor.segments(entries.subList(to, to + 1));
      }
      extractor.map(entries.subList(from, to), compute).forEach(write);
      from = to;
    }
  }
}
