package org.topofm.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.datavec.api.records.reader.RecordReader;
import org.datavec.api.writable.NDArrayWritable;
import org.datavec.api.writable.Writable;
import org.deeplearning4j.nn.graph.ComputationGraph;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.topofm.core.math.Floats;
import org.topofm.input.cohort.SyntheticCohort;
import org.topofm.network.engine.Nd4jOps;
import org.topofm.support.Cli;
import org.topofm.support.Tables;
import org.topofm.support.Writers;

/** What a user's own DL4J network takes: folds, maps and the graph. */
class OwnNetworkTest {
  @TempDir Path folder;

  private Topofm.Builder compact(String colours) {
    return Topofm.builder()
        .cache(folder.resolve("cache"))
        .weights("untrained")
        .maps("z", colours, 32, "grid")
        .stage(2);
  }

  private Path cohort(String name, double effect) {
    return Writers.cohort(folder.resolve(name), new SyntheticCohort(8, 10, effect, 0, 1));
  }

  private static List<float[]> drawn(RecordReader reader) {
    List<float[]> all = new ArrayList<>();
    while (reader.hasNext()) {
      all.add(Nd4jOps.values(((NDArrayWritable) reader.next().get(0)).get()));
    }
    return all;
  }

  @ParameterizedTest
  @CsvSource({"grey, resnet18, 2, 32", "jet, resnet18-mlnet, 4, 64"})
  void theGraphGivesTheEmbeddingOfEachRecord(String colours, String scaling, int stage, int size) {
    Path weights = folder.resolve("w.safetensors");
    Cli.ok("models export untrained --out", weights);
    try (Topofm topofm =
        compact(colours)
            .weights(weights.toString())
            .inputScaling(scaling)
            .maps("z", colours, size, "grid")
            .stage(stage)
            .build()) {
      ComputationGraph graph = topofm.resNet();
      EegData data = topofm.read(cohort("d", 1));
      RecordReader reader =
          topofm.mapSource(data, data.subjects(), "activity").reader(data.subjects());
      for (SegmentTable.Row row : topofm.embed(data, "activity").rows()) {
        List<Writable> record = reader.next();
        assertThat(reader.getLabels().get(record.get(1).toInt())).isEqualTo(row.label());
        assertThat(
                Tables.error(
                    graph.outputSingle(((NDArrayWritable) record.get(0)).get()).toFloatVector(),
                    Floats.narrow(row.values())))
            .isLessThan(1e-4);
      }
      assertThat(reader.hasNext()).isFalse();
    }
  }

  @Test
  void theNormsSeeTheTrainingSubjectsAloneAndEachResetShufflesAgain() {
    try (Topofm topofm = compact("grey").build()) {
      // The effect changes the cases alone, who are the odd numbers.
      List<String> controls = List.of("s0002", "s0004", "s0006");
      Function<Path, MapSource> source =
          data -> topofm.mapSource(topofm.read(data), controls, "activity", "mobility");
      MapSource maps = source.apply(cohort("a", 0));
      List<float[]> plain = drawn(maps.reader(controls));
      assertThat(plain)
          .hasSize(6)
          .allSatisfy(values -> assertThat(values).hasSize(maps.planes() * 32 * 32))
          .containsExactlyElementsOf(drawn(source.apply(cohort("b", 9)).reader(controls)));
      RecordReader shuffled = maps.shuffled(controls, 1);
      List<Integer> first = drawn(shuffled).stream().map(Arrays::hashCode).toList();
      shuffled.reset();
      assertThat(drawn(shuffled).stream().map(Arrays::hashCode).toList())
          .containsExactlyInAnyOrderElementsOf(first)
          .isNotEqualTo(first);
      assertThatThrownBy(() -> maps.reader(List.of("nobody")))
          .hasMessageContaining("unknown subject 'nobody'");
    }
  }

  @Test
  void theFoldsAreAStudysAndAreRefusedWhereNormsSawTheirSubjects() {
    Path data = cohort("d", 1);
    Cli.ok(
        "run",
        Writers.text(
            folder.resolve("c.yaml"),
            "{pipelines: [{handcrafted: activity}], protocols: [{name: subject-kfold, folds: 4}],"
                + " controls: []}"),
        "--seed 3 --cache none --data",
        data,
        "--out",
        folder.resolve("out"));
    try (Topofm topofm = compact("grey").build()) {
      List<Fold> folds = topofm.folds(topofm.read(data), 4, 3);
      assertThat(Tables.read(folder.resolve("out/predictions.csv")))
          .isNotEmpty()
          .allSatisfy(
              row -> {
                Fold fold = folds.get(Integer.parseInt(row.get("fold")));
                assertThat(fold.test()).contains(row.get("subject"));
                assertThat(fold.train()).hasSize(6).doesNotContain(row.get("subject"));
              });
      topofm.maps(topofm.read(data), folder.resolve("maps"), "time", "nonlinear");
    }
    try (Topofm topofm = compact("grey").norms(folder.resolve("maps/norms.json")).build()) {
      assertThatThrownBy(() -> topofm.folds(topofm.read(data), 4, 3))
          .hasMessageContaining("would score as unseen");
    }
  }
}
