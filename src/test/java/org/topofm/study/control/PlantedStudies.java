package org.topofm.study.control;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.topofm.core.Listener;
import org.topofm.core.Workers;
import org.topofm.core.cache.MemoryStore;
import org.topofm.core.cache.Store;
import org.topofm.input.cohort.Cohort;
import org.topofm.input.cohort.Seen;
import org.topofm.model.pipeline.Pipeline;
import org.topofm.network.ResNet;
import org.topofm.network.engine.EngineOptions;
import org.topofm.network.weights.Catalogue;
import org.topofm.network.weights.Tuned;
import org.topofm.network.weights.Weights;
import org.topofm.study.Studies;
import org.topofm.study.config.ConfigReader;
import org.topofm.support.Planted;
import org.topofm.table.dataset.TableBuilder;
import org.topofm.table.extract.CheckedCohort;
import org.topofm.table.extract.Encoders;
import org.topofm.table.extract.Workspace;

/** Small studies of the planted cohorts, for the tables of guards. */
abstract class PlantedStudies {
  private static final String CONFIG =
      "classifiers: [lda]\nsignal: {segment: 2, overlap: %s}\n"
          + "maps: {size: 8}\n"
          + "stage: 1\n"
          + "protocols: [{name: subject-kfold, folds: 4}]\n"
          + "pipelines: [%s]";
  static final String PLAIN = "{handcrafted: [activity, mobility]}";
  static final String DEEP = "{deep: activity}";

  private static final ResNet NET = ResNet.untrained(1);
  private static final Store CACHE = new MemoryStore();
  private static final Map<Planted, Cohort> COHORTS = new HashMap<>();

  final Workspace workspace = new Workspace(new Workers(1), CACHE, Listener.SILENT);

  static Cohort cohort(Planted planted) {
    return COHORTS.computeIfAbsent(planted, Planted::cohort);
  }

  static Pipeline pipeline(String entry, double overlap) {
    return ConfigReader.parse("", "", CONFIG.formatted(overlap, entry), Path.of("c.yaml"))
        .pipeline(null);
  }

  /**
   * Under {@code test-cohort}, the second batch is that cohort. The weights know the subjects
   * {@code seen}.
   */
  TableBuilder tables(Cohort cohort, Pipeline pipeline, List<String> seen) {
    Weights weights =
        new Weights(
            "mine",
            "0".repeat(64),
            Catalogue.builtIn().standard().scaling(),
            NET,
            Tuned.on(new Seen(seen, List.of())));
    Encoders encoders = new Encoders(() -> weights, EngineOptions.DEFAULT);
    Function<String, CheckedCohort> site =
        name ->
            CheckedCohort.of(
                cohort.with(
                    cohort.entries().stream()
                        .filter(each -> each.id().batch().contains(name))
                        .toList()),
                workspace);
    boolean external = pipeline.protocols().get(0).external();
    return Studies.tables(
        site.apply(external ? "0" : ""),
        external ? site.apply("1") : null,
        pipeline,
        encoders,
        workspace);
  }
}
