package org.topofm.study.control;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.topofm.core.Listener;
import org.topofm.core.Workers;
import org.topofm.core.cache.MemoryStore;
import org.topofm.input.cohort.SyntheticCohort;
import org.topofm.model.evaluate.Split;
import org.topofm.model.pipeline.Pipeline;
import org.topofm.network.engine.EngineOptions;
import org.topofm.network.weights.Weights;
import org.topofm.result.fit.FoldFitter;
import org.topofm.result.fit.Importance;
import org.topofm.study.config.ConfigReader;
import org.topofm.table.dataset.FeatureTable;
import org.topofm.table.dataset.StudyCohort;
import org.topofm.table.dataset.TableBuilder;
import org.topofm.table.extract.CheckedCohort;
import org.topofm.table.extract.Encoders;
import org.topofm.table.extract.Workspace;

/** Times {@code identity} and importance on one cohort, and on another ten times its size. */
public final class ControlsBenchmark {
  private static final int SEGMENTS = 24;

  private ControlsBenchmark() {}

  /** For a cohort of this many subjects, the seconds of identity and of one fold's importance. */
  public static double[] seconds(int subjects) {
    Workspace workspace =
        new Workspace(
            new Workers(Runtime.getRuntime().availableProcessors()),
            new MemoryStore(),
            Listener.LOG);
    Pipeline pipeline =
        ConfigReader.parse(
                "",
                "",
                "signal: {segment: 1}\npipelines: [{handcrafted: [time, slbp]}]",
                Path.of(""))
            .pipeline(null);
    Encoders encoders = new Encoders(Weights::untrained, EngineOptions.DEFAULT);
    CheckedCohort data =
        CheckedCohort.of(new SyntheticCohort(subjects, SEGMENTS, 1, 0, 0).cohort(), workspace);
    StudyCohort cohort = StudyCohort.enrol(data, null, List.of(pipeline), "", encoders, workspace);
    TableBuilder tables = new TableBuilder(cohort, encoders, workspace);
    ControlPlan plan = new ControlPlan(List.of(pipeline), cohort.data(), List.of(50), encoders);
    Evidence evidence = new Evidence(plan, tables, List.of(), 0);
    FeatureTable table = evidence.table();
    Split split = pipeline.protocols().get(0).splits(table.design(), 0).get(0);
    FoldFitter.Fit fit =
        new FoldFitter(pipeline, table, pipeline.protocols().get(0), workspace)
            .fit(split.train(), List.of(), 0);
    return Stream.<Runnable>of(
            () -> new Identity().run(evidence),
            () -> new Importance(null, false).add(table, split, fit, 0))
        .mapToDouble(ControlsBenchmark::fastestOfThree)
        .toArray();
  }

  private static double fastestOfThree(Runnable work) {
    double fastest = Double.POSITIVE_INFINITY;
    for (int run = 0; run < 3; run++) {
      long began = System.nanoTime();
      work.run();
      fastest = Math.min(fastest, (System.nanoTime() - began) / 1e9);
    }
    return fastest;
  }
}
