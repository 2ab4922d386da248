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
import java.util.Optional;
import org.topofm.core.BadInputException;
import org.topofm.core.Text;
import org.topofm.core.io.AtomicFile;
import org.topofm.model.pipeline.NormsFile;

/**
 * An export of features or embeddings, and the files beside it. None appears before {@link
 * #commit}.
 */
public final class MatrixFile implements AutoCloseable {
  private final Path file;
  private final MatrixShape shape;
  private final Per per;
  private final List<AtomicFile> drafts = new ArrayList<>();
  private final MatrixWriter writer;

  /** Where the names stand that the segments of one mean share; none if nothing is averaged. */
  private final int[] shared;

  private final Map<List<String>, Mean> means = new LinkedHashMap<>();
  private long added;
  private boolean finished;

  private static final class Mean {
    final List<String> facts;
    final double[] sums;
    int count;

    Mean(List<String> facts, int width) {
      this.facts = new ArrayList<>(facts);
      sums = new double[width];
    }
  }

  /** Opens the export of rows that are given a segment at a time, in the shape {@code given}. */
  MatrixFile(Path file, MatrixShape given, Per per) {
    this.file = file;
    this.per = per;
    shared = per.shared(given.names()).stream().mapToInt(given.names()::indexOf).toArray();
    shape =
        shared.length == 0
            ? given
            : new MatrixShape(
                RowNames.joined(per.shared(given.names()), List.of(RowNames.COUNT)),
                given.facts(),
                given.columns(),
                given.embedded());
    try {
      writer = MatrixWriter.of(Text.extension(file), this::draft, shape);
    } catch (IOException e) {
      throw draft(file).failed(e);
    }
  }

  /** Refuses a name for embeddings whose extension no writer has. */
  public static void checkName(Path file) {
    if (!MatrixWriter.EXTENSIONS.contains(Text.extension(file))) {
      throw new BadInputException(
          file,
          "the name does not say which format to write",
          "end it in ." + String.join(", .", MatrixWriter.EXTENSIONS));
    }
  }

  void add(List<String> names, List<String> facts, double[] row) {
    added++;
    if (shared.length == 0) {
      write(names, facts, row);
      return;
    }
    Mean mean =
        means.computeIfAbsent(
            Arrays.stream(shared).mapToObj(names::get).toList(),
            key -> new Mean(facts, row.length));
    Arrays.setAll(mean.sums, i -> mean.sums[i] + row[i]);
    mean.count++;
    // A mean has the facts that all its segments share, and a trial starts with its first.
    for (int f = per == Per.TRIAL ? 1 : 0; f < facts.size(); f++) {
      mean.facts.set(f, facts.get(f).equals(mean.facts.get(f)) ? facts.get(f) : "");
    }
  }

  long added() {
    return added;
  }

  /** Finishes every file, gives them their names, and returns the row count. */
  long commit(ExportProvenance provenance, Map<String, ?> more) {
    means.forEach(
        (names, mean) ->
            write(
                RowNames.joined(names, List.of(String.valueOf(mean.count))),
                mean.facts,
                Arrays.stream(mean.sums).map(sum -> sum / mean.count).toArray()));
    long rows = shared.length > 0 ? means.size() : added;
    try {
      finished = true;
      writer.finish(rows);
      Map<String, Object> facts = new HashMap<>(more);
      facts.putAll(
          Map.of(
              "rows",
              rows,
              "rowLabels",
              shape.names(),
              "columns",
              shape.columns().size(),
              "extension",
              Text.extension(file)));
      Optional<String> norms = NormsFile.text(provenance.origin());
      if (norms.isPresent()) {
        facts.put("norms", Text.stem(file) + "." + NormsFile.NAME);
        Files.writeString(draft("." + NormsFile.NAME).draft(), norms.get());
      }
      Files.writeString(draft(ExportProvenance.usualPlace(file)).draft(), provenance.text(facts));
      ExportProvenance.makeRoomFor(file);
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

  private void write(List<String> names, List<String> facts, double[] row) {
    try {
      writer.write(names, facts, row);
    } catch (IOException e) {
      throw drafts.get(0).failed(e);
    }
  }

  /** A draft of the export itself, or of the file beside it with this suffix. */
  private AtomicFile draft(String suffix) {
    return draft(suffix.isEmpty() ? file : file.resolveSibling(Text.stem(file) + suffix));
  }

  private AtomicFile draft(Path target) {
    AtomicFile draft = new AtomicFile(target);
    drafts.add(draft);
    return draft;
  }
}
