package org.topofm.result.report;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.topofm.core.Groups;
import org.topofm.core.Progress;
import org.topofm.core.Text;
import org.topofm.core.io.Csv;
import org.topofm.core.math.Indices;
import org.topofm.feature.Units;
import org.topofm.feature.profile.Survey;
import org.topofm.feature.signal.Crop;
import org.topofm.feature.signal.SignalOptions;
import org.topofm.input.cohort.Cohort;
import org.topofm.input.cohort.CohortEntry;
import org.topofm.input.cohort.RecordingId;
import org.topofm.model.pipeline.Recipe;
import org.topofm.result.analysis.SignalQuality;
import org.topofm.table.dataset.RecordingProfiles;
import org.topofm.table.extract.Clipping;
import org.topofm.table.extract.Extractor;
import org.topofm.table.extract.RecordingFeatures;
import org.topofm.table.extract.Workspace;

/** The section on signal quality, in a study's report or as a page of its own. */
public final class QualityReport {
  private static final int MOST_TRACED = 3;
  private static final int MOST_LISTED = 200;

  private record Look(Optional<Survey> survey, Clipping clipping, RecordingFeatures kept) {}

  private QualityReport() {}

  /**
   * Writes the page of a cohort before any study, and {@code quality.csv} beside it. Recordings may
   * differ in their rates and channels.
   */
  public static void write(Path file, Cohort cohort, SignalOptions signal, Workspace workspace) {
    List<CohortEntry> entries = cohort.entries();
    List<String> channels =
        entries.stream().flatMap(entry -> entry.header().used().stream()).distinct().toList();
    Crop crop = signal.cleaning().crop();
    List<Look> looks;
    try (Progress progress = workspace.start("quality", entries.size(), "recordings")) {
      looks =
          workspace
              .workers()
              .map(
                  entries.size(),
                  e -> {
                    CohortEntry entry = entries.get(e).keptOpen();
                    List<String> wanted =
                        signal.cleaning().repair() ? channels : entry.header().used();
                    Extractor plain =
                        new Extractor(workspace, Recipe.DEFAULT.on(wanted).with(signal), List.of());
                    progress.advance(1);
                    return new Look(
                        RecordingProfiles.survey(entry, channels, crop, workspace.store()),
                        Clipping.of(entry, channels, crop, workspace.store()),
                        plain.extract(entries.get(e), steps -> {}));
                  });
    }
    SignalQuality quality =
        SignalQuality.of(
            entries.stream().map(entry -> entry.id().label()).distinct().sorted().toList(),
            channels,
            looks.stream().map(Look::survey).toList(),
            looks.stream().map(Look::clipping).toList(),
            looks.stream().map(Look::kept).toList());
    List<Figure> figures = new ArrayList<>(figures(quality));
    List<RecordingId> ids = entries.stream().map(CohortEntry::id).toList();
    List<SignalQuality.Row> worst =
        quality.worst().isEmpty()
            ? quality.recordings().stream().limit(1).toList()
            : quality.worst();
    for (SignalQuality.Row row : worst.stream().limit(MOST_TRACED).toList()) {
      int e = ids.indexOf(row.id());
      double second = crop.from() + looks.get(e).survey().orElseThrow().worst();
      String caption =
          row.id().name()
              + " ("
              + row.id().label()
              + "), unfiltered, around its worst moment. A coloured trace has a fault somewhere in"
              + " the recording.";
      figures.add(
          new Figure(
              "traces",
              "traces",
              caption,
              true,
              () -> QualityFigures.traces(quality, row, entries.get(e).open(), second)));
    }
    Map<String, Object> page = values(quality);
    page.putAll(Page.figures(null, figures, workspace));
    page.put(
        "source",
        String.valueOf(Path.of(cohort.source()).toAbsolutePath().normalize().getFileName()));
    page.put(
        "warnings",
        Stream.concat(cohort.problems().stream(), workspace.warnings().stream()).toList());
    writeTable(tableBeside(file), quality);
    Page.write(file, "inspection", page);
  }

  /** Where the table of a page of its own goes. */
  public static Path tableBeside(Path file) {
    return file.resolveSibling("quality.csv");
  }

  static List<Figure> figures(SignalQuality quality) {
    List<Figure> all = new ArrayList<>();
    if (!quality.spectra().isEmpty()) {
      String caption =
          "Each class's unfiltered spectrum: the mean over electrodes and subjects, with its 95%"
              + " interval over subjects.";
      all.add(
          new Figure("quality", "spectra", caption, true, () -> QualityFigures.spectra(quality)));
    }
    if (!quality.recordings().isEmpty()) {
      String caption =
          "Each recording (a column) at each electrode (a row). Noisy data is five times its"
              + " recording's usual size, or unlike every other electrode. Clipped data sits at the"
              + " amplifier's limit. Rejected data made a segment be left out.";
      all.add(
          new Figure("quality", "quality", caption, true, () -> QualityFigures.faults(quality)));
    }
    return all;
  }

  static Map<String, Object> values(SignalQuality quality) {
    List<SignalQuality.Row> worst = quality.worst();
    Map<String, Object> page = new HashMap<>(Map.of("qualitySummary", summary(quality)));
    if (!worst.isEmpty()) {
      page.put(
          "faults",
          ReportTables.table(
              "The worst first. quality.csv has every electrode of every recording.",
              List.of("Recording", "Class", "Segments left out", "Electrodes"),
              worst.stream()
                  .limit(MOST_LISTED)
                  .map(
                      row ->
                          List.of(
                              row.id().name(),
                              row.id().label(),
                              percent(row.leftOut()),
                              faults(quality, row)))));
    }
    return page;
  }

  private static String summary(SignalQuality quality) {
    if (quality.recordings().isEmpty()) {
      return "The quality of the signal is unknown, as an earlier release stored this study or its"
          + " tables.";
    }
    List<String> parts = new ArrayList<>();
    Groups.inOrder(quality.recordings(), row -> row.id().label())
        .forEach(
            (label, ofClass) -> {
              long broken =
                  ofClass.stream()
                      .filter(row -> row.cells().stream().anyMatch(cell -> cell.share() >= 0.5))
                      .count();
              double lost =
                  ofClass.stream().mapToDouble(SignalQuality.Row::leftOut).average().orElseThrow();
              parts.add(
                  Text.format(
                      "%s%d of %d recordings have an electrode that is faulty at least"
                          + " half the time, and on average %s of a recording's segments are left"
                          + " out.",
                      label.equals(RecordingId.BY_TRIAL) ? "" : "In class " + label + ", ",
                      broken,
                      ofClass.size(),
                      percent(lost)));
            });
    return String.join(" ", parts)
        + (quality.unit().equals(Units.ofSignal(true))
            ? ""
            : " Amplitudes are in the files' own unit (a.u.).");
  }

  private static String faults(SignalQuality quality, SignalQuality.Row row) {
    IntFunction<String> describe =
        c ->
            quality.channels().get(c)
                + " "
                + row.cells().get(c).state().key()
                + " "
                + percent(row.cells().get(c).share());
    return Text.some(
        Arrays.stream(Indices.sorted(row.cells().size(), c -> -row.cells().get(c).share()))
            .filter(c -> row.cells().get(c).share() > 0)
            .mapToObj(describe)
            .toList());
  }

  private static String percent(double share) {
    return Text.format(share > 0 && share < 0.01 ? "%.1f%%" : "%.0f%%", 100 * share);
  }

  static void writeTable(Path file, SignalQuality quality) {
    List<String> channels = quality.channels();
    List<List<?>> rows = new ArrayList<>();
    for (SignalQuality.Row row : quality.recordings()) {
      for (int c = 0; c < channels.size(); c++) {
        SignalQuality.Cell cell = row.cells().get(c);
        rows.add(
            List.of(
                row.id().subject(),
                row.id().label(),
                row.id().name(),
                channels.get(c),
                cell.state().key(),
                cell.fault().key(),
                cell.flat(),
                cell.noisy(),
                cell.repaired(),
                cell.rejected(),
                row.leftOut(),
                cell.clipped()));
      }
    }
    Csv.write(
        file,
        "subject,label,recording,electrode,state,fault,flat,noisy,repaired,rejected,segments_left_out,clipped",
        rows.stream());
  }
}
