package org.topofm.table.export;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.topofm.core.BadInputException;
import org.topofm.core.Installation;
import org.topofm.core.Text;
import org.topofm.core.io.AtomicFile;
import org.topofm.core.io.Json;
import org.topofm.core.math.Floats;
import org.topofm.map.topomap.Norms;
import org.topofm.network.Encoder;

/** An export of embeddings and the files beside it. None appears before {@link #commit}. */
public final class EmbeddingFile implements AutoCloseable {
  private static final int FORMAT = 1;

  private final Path file;
  private final Encoder encoder;
  private final List<String> rowNames;
  private final List<String> columns;
  private final List<AtomicFile> drafts = new ArrayList<>();
  private final MatrixWriter writer;

  /** Where the names stand that the segments of one mean share; none if nothing is averaged. */
  private final int[] shared;

  private final Map<List<String>, Mean> means = new LinkedHashMap<>();
  private long added;
  private boolean finished;

  private static final class Mean {
    final double[] sums;
    int count;

    Mean(int width) {
      sums = new double[width];
    }
  }

  /**
   * Opens the export.
   *
   * @param rowNames the names of a segment's labels
   * @param maps the feature behind each map's columns; one empty name for plain images
   */
  EmbeddingFile(Path file, List<String> rowNames, List<String> maps, Per per, Encoder encoder) {
    this.file = file;
    this.encoder = encoder;
    this.shared = per.shared(rowNames).stream().mapToInt(rowNames::indexOf).toArray();
    this.rowNames = shared.length == 0 ? rowNames : plus(per.shared(rowNames), RowNames.COUNT);
    this.columns = columns(maps, encoder);

    checkName(file);
    try {
      this.writer = MatrixWriter.of(Text.extension(file), this::draft, this.rowNames, columns);
    } catch (IOException e) {
      throw draft("").failed(e);
    }
  }

  public static List<String> columns(List<String> maps, Encoder encoder) {
    return maps.stream().flatMap(map -> encoder.columns(map).stream()).toList();
  }

  /** Refuses an extension that no writer has. */
  public static void checkName(Path file) {
    if (!MatrixWriter.EXTENSIONS.contains(Text.extension(file))) {
      throw new BadInputException(
          file,
          "the name does not say which format to write",
          "end it in ." + String.join(", .", MatrixWriter.EXTENSIONS));
    }
  }

  void add(List<String> names, float[] row) {
    added++;
    if (shared.length == 0) {
      write(names, row);
      return;
    }
    Mean mean =
        means.computeIfAbsent(
            Arrays.stream(shared).mapToObj(names::get).toList(), key -> new Mean(row.length));
    for (int i = 0; i < row.length; i++) {
      mean.sums[i] += row[i];
    }
    mean.count++;
  }

  private static List<String> plus(List<String> names, String last) {
    return Stream.concat(names.stream(), Stream.of(last)).toList();
  }

  long added() {
    return added;
  }

  /** Finishes every file, gives them their names, and returns the row count. */
  long commit(@Nullable Norms norms) {
    means.forEach(
        (names, mean) ->
            write(
                plus(names, String.valueOf(mean.count)),
                Floats.narrow(Arrays.stream(mean.sums).map(sum -> sum / mean.count).toArray())));
    long rows = shared.length > 0 ? means.size() : added;
    try {
      finished = true;
      writer.finish(rows);
      Map<String, Object> facts = new HashMap<>(Map.of("format", FORMAT, "rows", rows));
      facts.putAll(Map.of("topofm", Installation.version(), "network", encoder.describe()));
      facts.putAll(Map.of("rowLabels", rowNames, "columns", columns.size()));
      facts.putAll(Map.of("layer", encoder.layer(), "size", encoder.side()));
      if (norms != null) {
        facts.put("norms", Text.stem(file) + "." + Norms.FILE);
        Files.writeString(draft("." + Norms.FILE).draft(), norms.text());
      }
      Files.writeString(draft(".provenance.json").draft(), Json.pretty(facts) + "\n");
    } catch (IOException e) {
      throw drafts.get(0).failed(e);
    }
    drafts.forEach(AtomicFile::commit);
    return rows;
  }

  @Override
  public void close() {
    try {
      if (!finished) {
        writer.close();
      }
    } catch (IOException e) {
      throw drafts.get(0).failed(e);
    } finally {
      drafts.forEach(AtomicFile::close);
    }
  }

  private void write(List<String> names, float[] row) {
    try {
      writer.write(names, row);
    } catch (IOException e) {
      throw drafts.get(0).failed(e);
    }
  }

  /** A draft of the export itself, or of the file beside it with this suffix. */
  private AtomicFile draft(String suffix) {
    AtomicFile draft =
        new AtomicFile(suffix.isEmpty() ? file : file.resolveSibling(Text.stem(file) + suffix));
    drafts.add(draft);
    return draft;
  }
}
