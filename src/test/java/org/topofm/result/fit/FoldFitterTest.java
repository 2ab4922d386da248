package org.topofm.result.fit;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.topofm.core.Listener;
import org.topofm.core.Workers;
import org.topofm.core.cache.Store;
import org.topofm.core.io.Json;
import org.topofm.input.cohort.Cohort;
import org.topofm.input.cohort.SyntheticCohort;
import org.topofm.model.pipeline.Pipeline;
import org.topofm.network.engine.EngineOptions;
import org.topofm.network.weights.Weights;
import org.topofm.study.Studies;
import org.topofm.study.config.ConfigReader;
import org.topofm.support.TrialCohort;
import org.topofm.table.dataset.FeatureTable;
import org.topofm.table.dataset.StudyCohort;
import org.topofm.table.dataset.TableBuilder;
import org.topofm.table.extract.CheckedCohort;
import org.topofm.table.extract.Encoders;
import org.topofm.table.extract.Workspace;

class FoldFitterTest {

  @TempDir Path folder;

  static List<String> configs() {
    String z =
        "maps: {scaling: z, size: 16}\n"
            + "stage: 1\n"
            + "protocols: [{name: subject-holdout, test: 0.25}]\n"
            + "pipelines: [{name: chosen, deep: activity, scaled: mobility}]\n";
    return List.of(
        Studies.BUSY,
        z,
        z + "finetune: {frozen-stages: 0, epochs: 1, learning-rate: [0.001, 0.0001]}",
        "signal: {align: subject}\n"
            + "protocols: [{name: subject-holdout, test: 0.25}]\n"
            + "pipelines: [{name: chosen, csp: 2, classifiers: [lda]}]");
  }

  @ParameterizedTest
  @MethodSource("configs")
  void changingTheTestSubjectsChangesNothingThatWasFitted(String yaml) {
    boolean trials = yaml.contains("csp");
    Cohort cohort =
        trials
            ? new TrialCohort(16, 0.5, 0, false, 1).cohort()
            : new SyntheticCohort(16, 10, 1, 0, 1).cohort();
    Cohort others =
        trials
            ? new TrialCohort(16, 0, 50, true, 2).cohort()
            : new SyntheticCohort(16, 10, 9, 5, 2).cohort();
    Pipeline pipeline = ConfigReader.parse("test", "test", yaml, folder).pipeline("chosen");
    Set<String> tested = new HashSet<>();
    Function<Cohort, String> firstFit =
        data -> {
          Workspace workspace = new Workspace(new Workers(1), Store.NONE, Listener.LOG);
          Encoders encoders = new Encoders(Weights::untrained, EngineOptions.DEFAULT);
          StudyCohort enrolled =
              StudyCohort.enrol(
                  CheckedCohort.of(data, workspace),
                  null,
                  List.of(pipeline),
                  "",
                  encoders,
                  workspace);
          FeatureTable table = new TableBuilder(enrolled, encoders, workspace).build(pipeline);
          List<String> fits = new ArrayList<>();
          new CrossValidation(pipeline, table, workspace, 0)
              .run(
                  (protocol, split, fit) -> {
                    if (fits.isEmpty()) {
                      Arrays.stream(split.test())
                          .forEach(row -> tested.add(table.design().member(row).subject()));
                    }
                    assertThat(fit.values().norms().features())
                        .hasSize(pipeline.fitsNorms() ? 2 : 0);
                    fits.add(
                        Json.compact(
                            List.of(
                                fit.values().norms(),
                                fit.values().choices(),
                                fit.steps(),
                                fit.models())));
                  });
          return fits.get(0);
        };
    String before = firstFit.apply(cohort);
    assertThat(tested).hasSize(4);
    assertThat(
            firstFit.apply(
                Studies.changed(
                    cohort,
                    entry ->
                        tested.contains(entry.id().subject())
                            ? others.entries().get(cohort.entries().indexOf(entry))
                            : entry)))
        .isEqualTo(before);
    assertThat(
            firstFit.apply(
                Studies.changed(
                    cohort,
                    entry ->
                        tested.contains(entry.id().subject())
                            ? entry
                            : others.entries().get(cohort.entries().indexOf(entry)))))
        .isNotEqualTo(before);
  }
}
