package org.topofm.study;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.topofm.core.Text;
import org.topofm.core.UnfinishedException;
import org.topofm.core.io.OutputFolder;
import org.topofm.model.pipeline.Headline;
import org.topofm.result.analysis.Statistics;
import org.topofm.result.analysis.Views;
import org.topofm.result.report.Descriptions;
import org.topofm.result.report.Methods;
import org.topofm.result.report.OutputFiles;
import org.topofm.result.report.Report;
import org.topofm.result.report.ReportContent;
import org.topofm.result.report.ReportFile;
import org.topofm.result.report.StudyFiles;
import org.topofm.study.config.Config;
import org.topofm.study.control.ControlPlan;
import org.topofm.study.control.Controls;
import org.topofm.study.control.Evidence;
import org.topofm.table.dataset.StudyCohort;
import org.topofm.table.dataset.TableBuilder;
import org.topofm.table.extract.CacheFiller;
import org.topofm.table.extract.CheckedCohort;
import org.topofm.table.extract.Encoders;
import org.topofm.table.extract.Workspace;

/** Runs a config from its recordings to its report, one step after the other. */
public final class Study {
  private final Config config;
  private final TableBuilder tables;
  private final ControlPlan controls;
  private final Provenance provenance;
  private final String banner;

  private Study(Config config, TableBuilder tables, Provenance provenance, String banner) {
    StudyCohort cohort = tables.cohort();
    this.config = config;
    this.tables = tables;
    this.provenance = provenance;
    this.banner = banner;
    controls =
        new ControlPlan(
            config.pipelines(),
            cohort.data(),
            List.of(cohort.profiles().mains()),
            tables.encoders());
  }

  /**
   * Runs the study. Once the fits are done, each file is written as soon as its numbers exist. An
   * earlier run stays in {@code out} until this one is whole.
   *
   * @param test a separate test cohort, or null
   * @param banner a notice for the top of the report, or empty
   * @throws UnfinishedException if a step after the fits fails
   */
  public static ReportContent run(
      Config given,
      CheckedCohort data,
      @Nullable CheckedCohort test,
      Encoders encoders,
      Workspace workspace,
      Path out,
      String banner) {
    Provenance provenance = new Provenance();
    Config config =
        given.mapped(pipeline -> StudyPlan.suited(pipeline, data, test != null, workspace));
    StudyCohort cohort =
        StudyCohort.enrol(data, test, config.pipelines(), config.positive(), encoders, workspace);
    return new Study(config, new TableBuilder(cohort, encoders, workspace), provenance, banner)
        .run(out);
  }

  private ReportContent run(Path out) {
    Map<String, Long> folds = StudyPlan.checkedFolds(config, tables);
    StudyCurve curve = StudyCurve.planned(config, tables);
    tables.keepFeaturesOf(Views.shown(config.pipelines(), tables));
    CacheFiller cache = tables.filler(controls.withVariants(config.controls()));
    try (OutputFolder claimed = new OutputFolder(out, OutputFiles::beforeStudy)) {
      provenance.finished("reading");
      cache.features();
      provenance.finished("features");
      Runnable embed =
          () -> {
            provenance.finished("fits");
            cache.embeddings(tables.encoders());
            provenance.finished("embedding");
          };
      StudyFits fits = StudyFits.of(config, tables, folds, embed);
      provenance.finished("fits");

      Path folder = claimed.draft();
      StudyFiles.writeFits(folder, classes(), fits.evaluations(), fits.importance());
      ReportContent report;
      try {
        report = analyse(fits, curve, folder);
      } catch (RuntimeException | LinkageError | VirtualMachineError failure) {
        throw unfinished(fits, folder, failure);
      }
      claimed.swap();
      return report;
    }
  }

  private ReportContent analyse(StudyFits fits, StudyCurve curve, Path folder) {
    long seed = config.seed();
    Headline headline = Headline.of(config.pipelines());
    fits.choices().write(folder);
    // A kill may come at any later step, so only the last file is sure to be missing then.
    provenance.write(folder, config, tables, fits.losses(), List.of(OutputFiles.PAGE));

    Statistics statistics =
        Statistics.of(
            headline.leading(fits.evaluations()),
            fits.evaluations(),
            config::compares,
            tables.workspace().workers(),
            seed);
    StudyFiles.writeResults(folder, classes(), statistics);
    provenance.finished("statistics");

    Controls checked =
        Controls.run(
            config.controls(),
            config.permutations(),
            new Evidence(controls, tables, fits.evaluations(), seed));
    statistics = statistics.with(checked.findings(), checked.evaluations(), seed);
    StudyFiles.writeControls(folder, classes(), statistics, checked.evaluations());
    provenance.finished("controls");
    statistics = statistics.with(curve.points(fits.evaluations()));
    StudyFiles.writeCurve(folder, classes(), statistics.curve());
    provenance.finished("fits");

    Views views = Views.of(config.pipelines(), tables, fits.importance(), seed);
    provenance.finished("statistics");

    String lead = headline.pipeline().name();
    ReportContent.Heading heading =
        new ReportContent.Heading(config.name(), config.description(), banner, seed, classes());
    ReportContent report =
        new ReportContent(
            heading,
            statistics,
            views,
            Descriptions.of(
                tables,
                heading,
                requireNonNull(fits.losses().get(lead)),
                new Methods(tables, config.pipelines(), statistics, views.differences(), seed)
                    .text(fits.tuned().contains(lead))));
    StudyFiles.writeContent(folder, report);
    Report.write(folder, report, tables.workspace());
    provenance.finished("report");
    provenance.write(folder, config, tables, fits.losses(), OutputFiles.missing(folder));
    return report;
  }

  /** Brings the provenance up to date, and says what the folder holds. */
  private UnfinishedException unfinished(StudyFits fits, Path folder, Throwable failure) {
    List<String> missing = OutputFiles.missing(folder);
    try {
      provenance.write(folder, config, tables, fits.losses(), missing);
    } catch (RuntimeException again) {
      failure.addSuppressed(again);
    }
    return new UnfinishedException(
        Text.format(
            "The study did not finish. Its %s kept in %s, but these are missing: %s. %s",
            missing.contains("results.csv") ? "predictions are" : "results and predictions are",
            folder,
            missing.isEmpty() ? "the last times in its provenance" : String.join(", ", missing),
            missing.contains(ReportFile.NAME)
                ? "Run it again once the cause is mended."
                : "Once the cause is mended, 'topofm report' draws the report from that folder."),
        failure);
  }

  private List<String> classes() {
    return tables.cohort().design().classes();
  }
}
