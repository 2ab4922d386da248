package org.topofm.study;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.topofm.core.Listener;
import org.topofm.core.Workers;
import org.topofm.core.cache.MemoryStore;
import org.topofm.input.cohort.Cohort;
import org.topofm.input.cohort.CohortEntry;
import org.topofm.input.cohort.RecordingId;
import org.topofm.model.pipeline.Pipeline;
import org.topofm.network.engine.EngineOptions;
import org.topofm.network.weights.Weights;
import org.topofm.result.analysis.ControlFinding;
import org.topofm.result.report.ReportContent;
import org.topofm.study.config.ConfigReader;
import org.topofm.table.dataset.StudyCohort;
import org.topofm.table.dataset.TableBuilder;
import org.topofm.table.extract.CheckedCohort;
import org.topofm.table.extract.Encoders;
import org.topofm.table.extract.Workspace;

/** Runs studies on cohorts in memory. */
public final class Studies {
  public static final String BUSY =
      """
      protocols: [{name: subject-kfold, folds: 4, repeats: 2}, {name: segment-kfold, folds: 4}]
      pipelines:
        - {name: handcrafted-time, handcrafted: time, classifiers: [svm, forest, logistic, mlp, boosted-trees]}
        - name: chosen
          handcrafted: [time, slbp]
          channels: {rank: entropy-difference, top: 3}
          select: lasso
          calibrate: true
          classifiers: [{type: svm, cost: [1, 10]}]
      best: all
      """;

  private Studies() {}

  public static ReportContent run(Path folder, String yaml, Cohort cohort, int threads) {
    return run(
        folder.resolve("t" + threads),
        yaml,
        cohort,
        new Workspace(new Workers(threads), new MemoryStore(), Listener.LOG));
  }

  static ReportContent run(Path out, String yaml, Cohort cohort, Workspace workspace) {
    return run(out, yaml, cohort, null, Weights::untrained, workspace);
  }

  /** With other weights, and a test cohort unless it is null. */
  public static ReportContent run(
      Path out, String yaml, Cohort cohort, Cohort test, Weights weights) {
    return run(
        out,
        yaml,
        cohort,
        test,
        () -> weights,
        new Workspace(new Workers(2), new MemoryStore(), Listener.LOG));
  }

  private static ReportContent run(
      Path out,
      String yaml,
      Cohort cohort,
      Cohort test,
      Supplier<Weights> weights,
      Workspace workspace) {
    try (Encoders encoders = new Encoders(weights, EngineOptions.DEFAULT)) {
      return Study.run(
          ConfigReader.parse("test", "test", yaml, out.getParent()),
          CheckedCohort.of(cohort, workspace),
          test == null ? null : CheckedCohort.of(test, workspace),
          encoders,
          workspace,
          out,
          "");
    }
  }

  public static ControlFinding control(ReportContent findings, String name) {
    return findings.statistics().controls().stream()
        .filter(control -> control.name().equals(name))
        .findFirst()
        .orElseThrow();
  }

  public static Cohort changed(Cohort cohort, UnaryOperator<CohortEntry> change) {
    return new Cohort(
        "changed", cohort.entries().stream().map(change).toList(), List.of(), List.of());
  }

  public static CohortEntry relabelled(CohortEntry entry, String label) {
    return new CohortEntry(
        new RecordingId(entry.id().name(), entry.id().subject(), label, entry.id().batch()),
        entry.source(),
        entry.header(),
        entry::open,
        null);
  }

  /** The tables of one pipeline's study; {@code external} may be null. */
  public static TableBuilder tables(
      CheckedCohort main,
      CheckedCohort external,
      Pipeline pipeline,
      Encoders encoders,
      Workspace workspace) {
    return new TableBuilder(
        StudyCohort.enrol(main, external, List.of(pipeline), "", encoders, workspace),
        encoders,
        workspace);
  }
}
