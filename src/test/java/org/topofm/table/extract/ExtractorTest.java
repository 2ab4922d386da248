package org.topofm.table.extract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.topofm.core.Listener;
import org.topofm.core.Progress;
import org.topofm.core.Workers;
import org.topofm.core.cache.MemoryStore;
import org.topofm.core.cache.Store;
import org.topofm.feature.signal.SignalOptions;
import org.topofm.input.cohort.CohortEntry;
import org.topofm.input.cohort.SyntheticCohort;
import org.topofm.input.montage.Layout;
import org.topofm.map.topomap.Colours;
import org.topofm.map.topomap.MapOptions;
import org.topofm.map.topomap.MapStyle;
import org.topofm.map.topomap.Picture;
import org.topofm.map.topomap.Scaling;
import org.topofm.model.pipeline.Recipe;
import org.topofm.network.Encoder;

class ExtractorTest {
  /** Takes pictures of 9 pixels, one a cell, and gives the colour at Fz. */
  private static final class Probe implements Encoder {
    @Override
    public String name() {
      return "probe";
    }

    @Override
    public int side() {
      return 9;
    }

    @Override
    public int width() {
      return 1;
    }

    @Override
    public String layer() {
      return "pixel";
    }

    @Override
    public String source() {
      return "a probe";
    }

    @Override
    public String key() {
      return name();
    }

    @Override
    public Map<String, String> describe() {
      return Map.of();
    }

    @Override
    public float[][] embed(
        int count, IntFunction<Picture> pictures, Workers workers, Progress progress) {
      float[][] rows = new float[count][1];
      int[] rgb = new int[side()];
      for (int i = 0; i < count; i++) {
        pictures.apply(i).drawRow(2, rgb);
        rows[i][0] = rgb[4];
      }
      return rows;
    }

    @Override
    public void close() {}
  }

  @Test
  void anotherEncoderGetsItsOwnSizeAndAnotherDrawingItsOwnCacheEntry() {
    Workspace workspace = new Workspace(new Workers(1), new MemoryStore(), Listener.LOG);
    CohortEntry entry = new SyntheticCohort(1, 5, 9, 0, 1).cohort().entries().get(0);
    List<Integer> colours = new ArrayList<>();
    for (Map<String, Integer> cells :
        List.of(Map.of("Fz", 22, "O1", 75), Map.of("Fz", 75, "O1", 22))) {
      MapOptions maps = new MapOptions(new Layout(cells), Scaling.MAP, Map.of(), MapStyle.PAPER);
      Recipe recipe = Recipe.DEFAULT.on(List.of("Fz", "O1")).with(maps);
      Extractor extractor = Extractor.of(workspace, recipe, List.of("activity"), true, "test");
      RecordingFeatures features = extractor.extract(entry, steps -> {});
      colours.add(
          (int) extractor.embed(features, extractor.contents(), new Probe(), steps -> {})[0][0]);
    }
    assertThat(colours).containsExactly(Colours.JET.of(1), Colours.JET.of(0));
  }

  @Test
  void oneFeatureIsComputedAloneWithItsSetsValuesAndFoundInItsSetsTable() {
    CohortEntry entry = new SyntheticCohort(1, 10, 0, 0, 1).cohort().entries().get(0);
    BiFunction<MemoryStore, List<String>, RecordingFeatures> extracted =
        (store, names) ->
            Extractor.of(
                    new Workspace(new Workers(1), store, Listener.SILENT),
                    Recipe.DEFAULT.on(List.of("Fz", "Cz")),
                    names,
                    false,
                    "test")
                .extract(entry, steps -> {});
    List<String> singles = List.of("katz", "lyapunov", "gabor3-std", "cov-alpha", "log-power-beta");
    MemoryStore ofParts = new MemoryStore();
    MemoryStore ofSets = new MemoryStore();
    RecordingFeatures alone = extracted.apply(ofParts, singles);
    RecordingFeatures whole =
        extracted.apply(ofSets, List.of("nonlinear", "gabor", "covariance", "log-power"));
    singles.forEach(name -> assertThat(alone.rows(name)).isDeepEqualTo(whole.rows(name)));
    assertThat(ofParts.tables().keySet())
        .extracting(Store.Key::name)
        .contains("katz")
        .doesNotContain("nonlinear", "hurst");

    Set<Store.Key> before = ofSets.tables().keySet();
    assertThat(extracted.apply(ofSets, singles).keptRows()).isDeepEqualTo(alone.keptRows());
    assertThat(ofSets.tables().keySet()).isEqualTo(before);
  }

  @Test
  void sparseSampleIsFilteredAloneAndHasTheValuesOfTheWholeRecording() {
    CohortEntry entry = new SyntheticCohort(1, 300, 0, 0, 1).cohort().entries().get(0);
    MemoryStore store = new MemoryStore();
    SignalOptions signal = SignalOptions.DEFAULT.toBuilder().band("test", "1-20").build();
    Extractor extractor =
        Extractor.of(
            new Workspace(new Workers(1), store, Listener.SILENT),
            Recipe.DEFAULT.on(List.of("Fz", "Cz")).with(signal),
            List.of("activity"),
            false,
            "test");
    RecordingFeatures alone = extractor.sample(entry, 6);
    assertThat(store.tables().values()).allMatch(table -> table.length == 6);
    RecordingFeatures whole = extractor.extract(entry, steps -> {}).thinned(6);
    assertThat(alone.kept()).containsExactly(0, 10, 20, 30, 40, 50);
    assertThat(alone.segments()).isEqualTo(whole.segments());
    for (int s = 0; s < 6; s++) {
      assertThat(alone.keptRows()[s]).containsExactly(whole.keptRows()[s], within(1e-3));
    }
    assertThat(extractor.sample(entry, 6).keptRows())
        .as("once the whole is cached")
        .isDeepEqualTo(whole.keptRows());
  }
}
