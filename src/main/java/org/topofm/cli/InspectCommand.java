package org.topofm.cli;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.topofm.core.BadInputException;
import org.topofm.core.Listener;
import org.topofm.core.Remarks;
import org.topofm.core.Text;
import org.topofm.core.Workers;
import org.topofm.core.cache.Store;
import org.topofm.core.io.AtomicFile;
import org.topofm.core.io.Json;
import org.topofm.feature.signal.SignalOptions;
import org.topofm.input.cohort.Cohort;
import org.topofm.input.cohort.source.CohortReader;
import org.topofm.input.cohort.source.LabelHints;
import org.topofm.result.report.EventSummary;
import org.topofm.result.report.Inspection;
import org.topofm.result.report.QualityReport;
import org.topofm.study.bundle.Bundle;
import org.topofm.study.bundle.BundleFile;
import org.topofm.study.config.ReadFlag;
import org.topofm.table.extract.Workspace;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "inspect",
    description = "Show what was read from a recording or a cohort, or a model's card.",
    footer = {
      "%nExamples:",
      "  topofm inspect recordings/",
      "  topofm inspect subject1.edf --json"
    })
final class InspectCommand implements Callable<Integer> {
  @Parameters(
      paramLabel = "DATA|MODEL",
      description = "A recording, a folder, a manifest or a model bundle.")
  private Path source;

  @Option(names = "--json", description = "Print JSON.")
  private boolean json;

  @Option(
      names = "--report",
      paramLabel = "FILE.html",
      description =
          "Also write a page of spectra, faults and raw traces, and quality.csv beside it.")
  private @Nullable Path report;

  @Mixin private final DataFlags data = new DataFlags();
  @Mixin private final CommonFlags common = new CommonFlags();

  @Spec private CommandSpec spec;

  @Override
  public Integer call() {
    if (report != null
        && (!Text.extension(report).matches("html?") || BundleFile.looksLikeOne(source))) {
      throw new BadInputException(
          report,
          "--report writes a page about recordings",
          "give recordings, and a name that ends in .html");
    }
    if (BundleFile.looksLikeOne(source)) {
      Bundle bundle = BundleFile.read(source);
      Map<String, Object> fields = new HashMap<>(Map.of("format", bundle.format()));
      fields.putAll(Map.of("classes", bundle.classes(), "recipe", bundle.recipe()));
      fields.putAll(Map.of("parts", bundle.parts(), "networks", bundle.networks()));
      fields.putAll(Map.of("card", bundle.card(), "fits", bundle.fits()));
      (json ? List.of(Json.pretty(fields)) : bundle.describe()).forEach(common.out()::println);
      return 0;
    }
    Listener listener = common.listener();
    Workers workers = common.workers();
    CohortReader reader = new CohortReader(source, data.request().options());
    Cohort cohort = reader.read(workers);
    Remarks.tell(cohort.notes(), listener);
    if (cohort.entries().isEmpty()) {
      cohort.checked(false);
    }
    Inspection inspection = Inspection.of(cohort, workers);
    boolean single =
        cohort.entries().size() == 1 && cohort.entries().get(0).source().equals(source.toString());
    (json
            ? List.of(Json.pretty(single ? inspection.recordingJson(0) : inspection.cohortJson()))
            : single ? inspection.recordingLines() : inspection.cohortLines())
        .forEach(common.out()::println);
    EventSummary events = inspection.allEvents();
    if (!json) {
      events.lines().forEach(common.out()::println);
    }
    Consumer<String> say = json ? listener::note : common.out()::println;
    boolean named = cohort.trials().findAny().isPresent();
    if (!named) {
      Remarks.tell(events.notes(), listener);
    }
    List<EventSummary.Suggestion> studies =
        events.suggestions(
            cohort.entries().stream().mapToDouble(entry -> entry.header().seconds()).sum());
    if (!named && !studies.isEmpty()) {
      say.accept("To study trials, name the events that are classes, as in:");
      studies.forEach(
          each -> say.accept("  " + command(trialCommand(single, each.config()), each.flags())));
    }
    List<List<String>> ways = LabelHints.of(reader, cohort);
    if (!ways.isEmpty()) {
      say.accept("No classes were found. Each of these commands gives some:");
      ways.forEach(
          flags ->
              say.accept(
                  "  "
                      + command(spec.root().commandLine().getParseResult().originalArgs(), flags)));
    }
    cohort
        .checked(data.request().has(ReadFlag.SKIP_BAD))
        .faults()
        .forEach(problem -> listener.warn("Skipped " + problem));
    if (report != null) {
      writeReport(report, cohort);
    }
    return 0;
  }

  /** Segments are judged unfiltered, so that the page needs no setting to suit the rate. */
  private void writeReport(Path file, Cohort cohort) {
    AtomicFile.checkWritable(file, data.request().inputs(cohort));
    AtomicFile.checkWritable(QualityReport.tableBeside(file), data.request().inputs(cohort));
    SignalOptions raw = SignalOptions.DEFAULT.toBuilder().band("", "none").build();
    Workspace workspace = common.workspace(Store.NONE);
    QualityReport.write(file, cohort, data.request().cleaned(raw), workspace);
    workspace.note("Wrote " + file + " and " + QualityReport.tableBeside(file));
  }

  /**
   * A command on the same data with the same reading flags: a study, or one recording's features.
   */
  private List<String> trialCommand(boolean single, String config) {
    Stream<String> start =
        single
            ? Stream.of("features", source.toString(), "--out", "trials.csv")
            : Stream.of("run", config, "--data", source.toString(), "--out", "trials");
    return Stream.concat(start, data.words()).toList();
  }

  /** A command with more flags, quoted for a shell. */
  private static String command(List<String> words, List<String> flags) {
    return Stream.concat(words.stream(), flags.stream())
        .map(word -> word.matches("[\\w./=:,-]+") ? word : "'" + word.replace("'", "'\\''") + "'")
        .collect(Collectors.joining(" ", "topofm ", ""));
  }
}
