package org.topofm.table.archive;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import org.apache.commons.io.function.IOFunction;
import org.topofm.core.BadInputException;
import org.topofm.core.Progress;
import org.topofm.core.Text;
import org.topofm.core.cache.RefillingStore;
import org.topofm.core.cache.Store;
import org.topofm.core.io.Json;
import org.topofm.core.io.TextFiles;
import org.topofm.input.cohort.Cohort;
import org.topofm.input.cohort.CohortEntry;
import org.topofm.input.cohort.Covariate;
import org.topofm.input.cohort.Traits;
import org.topofm.table.extract.CheckedCohort;
import org.topofm.table.extract.DeadChannels;
import org.topofm.table.extract.Workspace;

/**
 * The index of a Parquet folder.
 *
 * @param plan a digest of the settings and weights that filled it
 * @param reference as in {@link DeadChannels}; empty before version 4
 * @param files the files under {@link #TABLES}, in the cohort's order
 * @param traits those of each file, masked unless the job's config names them; none in version 1
 */
public record Archive(
    int format,
    String plan,
    List<String> channels,
    List<String> dead,
    String reference,
    List<String> files,
    List<String> problems,
    List<String> notes,
    List<Traits> traits) {
  public static final int FORMAT = 4;
  public static final String INDEX = "topofm.json";
  public static final String TABLES = "tables";

  /** The index of a folder whose job has only begun. */
  public static Archive begun(String plan, List<String> channels) {
    return new Archive(
        FORMAT, plan, channels, List.of(), "", List.of(), List.of(), List.of(), List.of());
  }

  /** Reads an index of this or an earlier version. */
  public static Archive parse(Object where, String text) {
    ObjectNode index = Json.parseVersioned(where, text, FORMAT, ObjectNode.class);
    index.withArrayProperty("notes");
    for (JsonNode traits : index.withArrayProperty("traits")) {
      if (index.path("format").asInt() <= 3) {
        markMasked(traits.withObject("/facts"));
      }
    }
    index.put("reference", index.path("reference").asText());
    return Json.parse(where, index.toString(), Archive.class);
  }

  /** Up to version 3 every fact was a code, and did not say so. */
  private static void markMasked(ObjectNode facts) {
    facts.properties().stream()
        .filter(fact -> !fact.getValue().asText().isEmpty())
        .forEach(
            fact -> fact.setValue(TextNode.valueOf(Covariate.MASK + fact.getValue().asText())));
  }

  public static boolean isAt(Path folder) {
    return Files.isRegularFile(folder.resolve(INDEX)) && Files.isDirectory(folder.resolve(TABLES));
  }

  /**
   * The folder as a cohort without samples. Its tables go into the workspace's cache, where a study
   * finds them.
   */
  public static CheckedCohort load(Path folder, Workspace workspace) {
    Archive index = parse(folder.resolve(INDEX), TextFiles.read(folder.resolve(INDEX)));
    if (index.files.isEmpty()) {
      throw new BadInputException(
          folder,
          "the Spark job that writes here has not finished",
          "submit it again; it skips what is done");
    }
    index.problems.forEach(problem -> workspace.warn("Skipped " + problem));
    try (Progress progress = workspace.start("reading Parquet", index.files.size(), "recordings")) {

      IntFunction<CohortEntry> read =
          f -> {
            progress.advance(1);
            Path file = folder.resolve(TABLES).resolve(Text.fileName(index.files.get(f)));
            CohortEntry entry = entry(file, workspace.store());
            return f < index.traits.size() ? entry.with(entry.id(), index.traits.get(f)) : entry;
          };
      List<CohortEntry> entries = workspace.workers().map(index.files.size(), read);
      return new CheckedCohort(
          new Cohort(folder.toString(), entries, index.problems, index.notes),
          index.channels,
          new DeadChannels(index.dead, index.reference),
          true,
          true);
    }
  }

  private static <T> T read(Path file, IOFunction<LocalInput, T> reader) {
    try {
      return reader.apply(new LocalInput(file));
    } catch (BadInputException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      throw damaged(file);
    }
  }

  private static BadInputException damaged(Path file) {
    return new BadInputException(
        file, "the Parquet file is damaged", "remove it and submit the Spark job again");
  }

  private static CohortEntry entry(Path file, RefillingStore store) {
    BadInputException.requireFile(file);
    TableFile.Footer footer = read(file, TableFile::footer);
    // A key becomes a path in the cache, so it must be nothing but a kind and a digest.
    Predicate<Store.Key> plain =
        key -> (key.kind() + " " + key.digest()).matches("[a-z]+ [0-9a-f]{64}");
    if (!footer.keys().stream().allMatch(plain)) {
      throw damaged(file);
    }
    if (!footer.keys().stream().allMatch(key -> store.get(key).isPresent())) {
      Map<Store.Key, List<double[]>> tables = read(file, TableFile::tables);
      if (!tables.keySet().stream().allMatch(plain)) {
        throw damaged(file);
      }
      tables.forEach((key, rows) -> store.put(key, rows.toArray(double[][]::new)));
    }
    for (Store.Key key : footer.keys()) {
      store.remember(
          key,
          () ->
              read(file, TableFile::tables).getOrDefault(key, List.of()).toArray(double[][]::new));
    }
    return new CohortEntry(
        footer.id(),
        file.toString(),
        footer.header(),
        () -> {
          throw new BadInputException(
              file,
              "the Parquet tables lack features that this command needs, and hold no samples to"
                  + " compute them from",
              "submit the Spark job with this config, or give the recordings");
        },
        footer.digest());
  }
}
