package org.topofm.study;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.topofm.config.Config;
import org.topofm.core.io.AtomicFile;
import org.topofm.dataset.StudyCohort;
import org.topofm.dataset.TableBuilder;
import org.topofm.evaluate.TrialPredictions;
import org.topofm.extract.CacheFiller;
import org.topofm.extract.CheckedCohort;
import org.topofm.extract.Encoders;
import org.topofm.extract.Workspace;
import org.topofm.pipeline.Headline;
import org.topofm.pipeline.Pipeline;
import org.topofm.report.Descriptions;
import org.topofm.report.Report;
import org.topofm.report.ReportContent;
import org.topofm.report.Statistics;
import org.topofm.report.StudyFiles;
import org.topofm.report.Views;
import org.topofm.study.control.ControlPlan;
import org.topofm.study.control.Controls;
import org.topofm.study.control.Evidence;

/** Runs a config from its recordings to its report, one step after the other. */
public final class Study {
  private Study() {}

  /**
   * Runs the study and writes its files. Nothing is written until everything is computed.
   *
   * @param test a separate test cohort, or null
   * @param banner a notice for the top of the report, or empty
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
    List<Pipeline> pipelines = config.pipelines();
    Headline headline = Headline.of(pipelines);
    long seed = config.seed();

    StudyCohort cohort =
        StudyCohort.enrol(data, test, pipelines, config.positive(), encoders, workspace);
    TableBuilder tables = new TableBuilder(cohort, encoders, workspace);
    long folds = StudyPlan.checkedFolds(config, tables);
    ControlPlan plan =
        new ControlPlan(pipelines, cohort.entries(), List.of(cohort.profiles().mains()), encoders);
    CacheFiller cache = tables.filler(plan.withVariants(config.controls()));
    AtomicFile.folder(out);
    provenance.finished("reading");

    cache.features();
    provenance.finished("features");

    cache.embeddings(encoders);
    provenance.finished("embedding");

    StudyFits fits = StudyFits.of(config, tables, folds);
    provenance.finished("fits");

    Evidence evidence = new Evidence(plan, tables, fits.trials(), seed);
    Controls controls = Controls.run(config.controls(), config.permutations(), evidence);
    provenance.finished("controls");

    TrialPredictions lead = headline.leading(fits.trials());
    Statistics statistics =
        Statistics.of(
            lead,
            fits.trials(),
            config::compares,
            controls.findings(),
            controls.trials(),
            workspace.workers(),
            seed);
    Views views = Views.of(pipelines, tables, fits.importance(), seed);
    provenance.finished("statistics");

    ReportContent.Heading heading =
        new ReportContent.Heading(
            config.name(), config.description(), banner, seed, cohort.roster().classes());
    ReportContent report =
        new ReportContent(heading, statistics, views, Descriptions.of(tables, headline, heading));
    StudyFiles.write(out, report, fits.trials(), controls.trials());
    fits.choices().write(out);
    Report.write(out, report, workspace);
    provenance.finished("report");

    provenance.write(out, config, tables);
    return report;
  }
}
