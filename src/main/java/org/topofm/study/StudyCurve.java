package org.topofm.study;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.topofm.core.Progress;
import org.topofm.model.evaluate.Predictions;
import org.topofm.model.evaluate.Protocol;
import org.topofm.model.pipeline.Headline;
import org.topofm.model.pipeline.Pipeline;
import org.topofm.result.fit.CrossValidation;
import org.topofm.result.fit.TrainingSizes;
import org.topofm.study.config.Config;
import org.topofm.table.dataset.FeatureTable;
import org.topofm.table.dataset.TableBuilder;

/** The learning curve that a config asks for, of its headline and that one's twin. */
record StudyCurve(Config config, TableBuilder tables, TrainingSizes folds, List<Integer> sizes) {
  /** Refuses a curve that cannot be drawn, before any long work. */
  static StudyCurve planned(Config config, TableBuilder tables) {
    TrainingSizes folds =
        new TrainingSizes(
            tables.cohort().design(), Headline.of(config.pipelines()).protocol(), config.seed());
    return new StudyCurve(
        config,
        tables,
        folds,
        config.learningCurve().isEmpty()
            ? List.of()
            : folds.possible(config.learningCurve(), tables.workspace()));
  }

  /** Fits its points. The last of each pipeline is among the study's {@code evaluations}. */
  List<TrainingSizes.Point> points(List<Predictions> evaluations) {
    if (config.learningCurve().isEmpty()) {
      return List.of();
    }
    Protocol protocol = folds.protocol();
    Pipeline lead = Headline.of(config.pipelines()).pipeline();
    List<Pipeline> both =
        Stream.concat(Stream.of(lead), config.twin(lead, protocol).stream()).toList();
    List<TrainingSizes.Point> points = new ArrayList<>();
    try (Progress progress =
        tables.workspace().start("learning curve", (long) both.size() * sizes.size(), "points")) {
      for (Pipeline pipeline : both) {
        try (FeatureTable table = tables.build(pipeline)) {
          points.addAll(
              folds.points(
                  new CrossValidation(
                      pipeline.narrowed(protocol), table, tables.workspace(), config.seed()),
                  sizes,
                  new Headline(pipeline, protocol).in(evaluations).orElseThrow(),
                  progress));
        }
      }
    }
    return points;
  }
}
