package org.topofm.study;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.topofm.core.BadInputException;
import org.topofm.core.Listener;
import org.topofm.core.io.Digest;
import org.topofm.core.io.Json;
import org.topofm.core.io.OutputFolder;
import org.topofm.core.io.TextFiles;
import org.topofm.input.cohort.Classes;
import org.topofm.input.cohort.CohortEntry;
import org.topofm.model.pipeline.Pipeline;
import org.topofm.result.report.BenchmarkReport;
import org.topofm.result.report.BenchmarkSummary;
import org.topofm.result.report.OutputFiles;
import org.topofm.result.report.ReportContent;
import org.topofm.result.report.ReportFile;
import org.topofm.study.config.Config;
import org.topofm.table.extract.CheckedCohort;
import org.topofm.table.extract.Encoders;
import org.topofm.table.extract.Workspace;

/**
 * Runs one config on several cohorts. A study that is already done, from the same inputs, is kept.
 */
public final class Benchmark {
  private static final int FORMAT = 1;

  /**
   * One cohort, ready to be studied.
   *
   * @param config with the cohort's own flags applied
   * @param workspace its own, so that its report has its own warnings
   */
  public record Entry(String name, Config config, CheckedCohort data, Workspace workspace) {}

  private record Receipt(int format, String inputs) {}

  private Benchmark() {}

  /** Writes each study's folder, and then the tables and the page across them. */
  public static BenchmarkSummary run(
      List<Entry> entries, Encoders encoders, Path out, Workspace workspace) {
    // A mistake in the last cohort must not surface after the first has run for hours.
    entries.forEach(
        each ->
            Classes.ordered(
                each.data.cohort().source(), each.data.cohort().classes(), each.config.positive()));
    List<String> overlaps = overlaps(entries);
    overlaps.forEach(workspace::warn);
    try (OutputFolder claimed = new OutputFolder(out, OutputFiles::beforeBenchmark)) {

      String build = build();
      Map<String, ReportContent> studies = new LinkedHashMap<>();
      for (Entry entry : entries) {
        studies.put(entry.name, study(entry, build, encoders, out.resolve(entry.name), workspace));
      }
      BenchmarkSummary across = BenchmarkSummary.of(studies, overlaps);
      BenchmarkReport.write(claimed.draft(), across, workspace);
      claimed.swap();
      return across;
    }
  }

  private static ReportContent study(
      Entry entry, String build, Encoders encoders, Path folder, Listener listener) {
    Path file = folder.resolve(OutputFiles.RECEIPT);
    Receipt receipt = new Receipt(FORMAT, inputs(entry, build, encoders));
    if (Files.exists(file)
        && Files.exists(folder.resolve(ReportFile.NAME))
        && Json.parseVersioned(file, TextFiles.read(file), FORMAT, Receipt.class).equals(receipt)) {
      listener.note("Cohort " + entry.name + " is already done.");
      return ReportFile.read(folder);
    }
    listener.note("Cohort " + entry.name);

    ReportContent content =
        Study.run(entry.config, entry.data, null, encoders, entry.workspace, folder, "");
    Json.write(file, receipt);
    return content;
  }

  /**
   * A digest of topofm's own jar or classes, since an upgrade from a checkout keeps the version.
   */
  private static String build() {
    Path code =
        Path.of(
            URI.create(
                Benchmark.class.getProtectionDomain().getCodeSource().getLocation().toString()));
    Digest digest = new Digest();
    try (Stream<Path> files = Files.walk(code)) {
      files.filter(Files::isRegularFile).sorted().forEach(file -> digest.add(Digest.of(file)));
    } catch (IOException e) {
      throw BadInputException.unreadable(code, e);
    }
    return digest.hex();
  }

  /** A digest of all that a study's results depend on. */
  private static String inputs(Entry entry, String build, Encoders encoders) {
    Digest digest =
        new Digest()
            .add(build)
            .add(Json.compact(entry.config))
            .add(Json.compact(entry.data.channels()));
    for (CohortEntry recording : entry.data.entries()) {
      digest
          .add(recording.digest())
          .add(Json.compact(List.of(recording.id(), recording.header(), recording.traits())));
    }
    for (Pipeline pipeline : entry.config.pipelines()) {
      entry
          .data
          .bind(pipeline, entry.workspace)
          .extractor()
          .picks()
          .forEach(pick -> digest.add(pick.set().key()));
      digest.add(pipeline.deep() ? encoders.of(pipeline).key() : "");
      pipeline.imported().forEach(file -> digest.add(Digest.of(Path.of(file))));
    }
    return digest.hex();
  }

  private static List<String> overlaps(List<Entry> entries) {
    Map<String, String> owners = new HashMap<>();
    Set<String> warnings = new LinkedHashSet<>();
    for (Entry entry : entries) {
      for (CohortEntry recording : entry.data.entries()) {
        // Reading flags change a recording's digest, and a copy changes its path.
        String byPath = owners.computeIfAbsent(recording.source(), path -> entry.name);
        String byDigest = owners.computeIfAbsent(recording.digest(), digest -> entry.name);
        String first = byPath.equals(entry.name) ? byDigest : byPath;
        if (!first.equals(entry.name)) {
          warnings.add(
              "The cohorts "
                  + first
                  + " and "
                  + entry.name
                  + " share recordings, so they are not independent, and the intervals across"
                  + " cohorts are too narrow.");
        }
      }
    }
    return List.copyOf(warnings);
  }
}
