package org.topofm.table.finetune;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntPredicate;
import org.junit.jupiter.api.Test;
import org.topofm.core.Listener;
import org.topofm.core.Workers;
import org.topofm.core.cache.MemoryStore;
import org.topofm.core.math.Indices;
import org.topofm.model.design.Design;
import org.topofm.model.design.Member;
import org.topofm.model.pipeline.Pipeline;
import org.topofm.network.engine.EngineOptions;
import org.topofm.network.train.Lesson;
import org.topofm.network.train.TuningOptions;
import org.topofm.network.weights.Weights;
import org.topofm.study.Studies;
import org.topofm.study.config.ConfigReader;
import org.topofm.support.TrialCohort;
import org.topofm.table.dataset.TableBuilder;
import org.topofm.table.extract.BoundPipeline;
import org.topofm.table.extract.CheckedCohort;
import org.topofm.table.extract.Encoders;
import org.topofm.table.extract.Workspace;

class MapPicturesTest {
  @Test
  void oneSubjectValidatesOnWholeRunsOrElseOnTrials() {
    Workspace workspace = new Workspace(new Workers(1), new MemoryStore(), Listener.SILENT);
    Pipeline pipeline =
        ConfigReader.parse(
                "", "", "signal: {band: none}\npipelines: [{deep: activity}]", Path.of("c.yaml"))
            .pipeline(null);
    Encoders encoders = new Encoders(Weights::untrained, EngineOptions.DEFAULT);
    TableBuilder tables =
        Studies.tables(
            CheckedCohort.of(new TrialCohort(2, 0.5, 0, false, 1).cohort(), workspace),
            null,
            pipeline,
            encoders,
            workspace);
    BoundPipeline bound = tables.bind(pipeline);
    Design design = tables.design(tables.extract(bound));
    MapPictures pictures = MapPictures.of(bound, tables.extract(bound));
    BiFunction<IntPredicate, Function<Member, ?>, Boolean> apart =
        (recordings, unit) -> {
          int[] train =
              Indices.where(design.size(), row -> recordings.test(design.member(row).number()));
          Lesson lesson = pictures.labelled(design, train).lesson(train, TuningOptions.DEFAULT, 0);
          Function<int[], List<?>> units =
              rows -> Arrays.stream(rows).mapToObj(design::member).map(unit).toList();
          assertThat(lesson.validation()).isNotEmpty();
          return Collections.disjoint(
              units.apply(lesson.train()), units.apply(lesson.validation()));
        };
    assertThat(apart.apply(all -> true, Member::subject)).isTrue();
    assertThat(apart.apply(recording -> recording >= 2, Member::recording)).isTrue();
    assertThat(apart.apply(recording -> recording == 0, Member::recording)).isFalse();
  }
}
