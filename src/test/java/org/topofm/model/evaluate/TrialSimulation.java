package org.topofm.model.evaluate;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.topofm.core.Groups;
import org.topofm.core.Listener;
import org.topofm.core.Workers;
import org.topofm.core.cache.MemoryStore;
import org.topofm.input.cohort.Level;
import org.topofm.model.pipeline.Pipeline;
import org.topofm.network.engine.EngineOptions;
import org.topofm.network.weights.Weights;
import org.topofm.result.fit.CrossValidation;
import org.topofm.study.config.ConfigReader;
import org.topofm.support.TrialCohort;
import org.topofm.table.dataset.FeatureTable;
import org.topofm.table.dataset.StudyCohort;
import org.topofm.table.dataset.TableBuilder;
import org.topofm.table.extract.CheckedCohort;
import org.topofm.table.extract.Encoders;
import org.topofm.table.extract.Workspace;

/**
 * Fits CSP and LDA to cohorts of trials without an effect, and counts the intervals above chance.
 */
public final class TrialSimulation {
  private static final String CONFIG =
      """
      signal: {band: 8-30, align: subject}
      pipelines: [{csp: 2, classifiers: [lda]}]
      protocols: [{name: subject-kfold, folds: 3}, leave-one-run-out]
      """;

  private TrialSimulation() {}

  /** The results of each protocol, on cohorts of 3 to 14 subjects. */
  public static Map<String, List<Result>> nulls(int cohorts) {
    Pipeline pipeline = ConfigReader.parse("null", "null", CONFIG, Path.of("null")).pipeline(null);
    List<List<Result>> all =
        new Workers(2)
            .map(
                cohorts,
                seed -> {
                  Workspace workspace =
                      new Workspace(new Workers(1), new MemoryStore(), Listener.SILENT);
                  Encoders none = new Encoders(Weights::untrained, EngineOptions.DEFAULT);
                  CheckedCohort data =
                      CheckedCohort.of(
                          new TrialCohort(3 + seed % 12, 0, 0, false, seed).cohort(), workspace);
                  FeatureTable table =
                      new TableBuilder(
                              StudyCohort.enrol(data, null, List.of(pipeline), "", none, workspace),
                              none,
                              workspace)
                          .build(pipeline);
                  return new CrossValidation(pipeline, table, workspace, seed)
                      .run(CrossValidation.Observer.NONE).stream()
                          .map(each -> Intervals.of(each, Level.TRIAL, seed))
                          .toList();
                });
    return Groups.sorted(
        all.stream().flatMap(List::stream).toList(), result -> result.protocol().name());
  }

  public static double aboveChance(List<Result> results, Metric metric) {
    return results.stream()
        .mapToDouble(each -> each.get(metric).low() > 0.5 ? 1 : 0)
        .average()
        .orElseThrow();
  }
}
