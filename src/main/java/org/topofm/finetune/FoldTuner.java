package org.topofm.finetune;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.topofm.core.BadInputException;
import org.topofm.core.math.Floats;
import org.topofm.evaluate.RowIndex;
import org.topofm.extract.BoundInputs;
import org.topofm.extract.RecordingFeatures;
import org.topofm.extract.Workspace;
import org.topofm.learn.Folds;
import org.topofm.network.train.FineTuner;
import org.topofm.network.train.FrozenStages;
import org.topofm.network.train.TuningOptions;
import org.topofm.network.weights.Weights;

/**
 * Fine-tunes the network on a fold's training subjects, and embeds every segment with the result.
 */
public final class FoldTuner implements AutoCloseable {
  private final BoundInputs source;
  private final List<RecordingFeatures> recordings;
  private final TuningOptions options;
  private final Workspace workspace;
  private final MapPictures pictures;
  private final FrozenStages frozen;

  public FoldTuner(
      BoundInputs source,
      List<RecordingFeatures> recordings,
      Weights weights,
      TuningOptions options,
      Workspace workspace) {
    this.source = source;
    this.recordings = recordings;
    this.options = options;
    this.workspace = workspace;
    pictures = MapPictures.of(source, recordings);
    frozen =
        new FrozenStages(
            weights, options, pictures.count(), pictures::get, workspace.workers(), workspace);
  }

  /** Splits {@code candidates} into training pictures and validation pictures, by whole groups. */
  static int[][] holdOut(
      TuningOptions options, int[] labels, int[] groups, int classes, int[] candidates, long seed) {
    int[] own = Arrays.stream(candidates).map(i -> labels[i]).toArray();
    List<boolean[]> folds =
        Arrays.stream(own).distinct().count() < classes
            ? List.of()
            : Folds.inner(
                own,
                Arrays.stream(candidates).map(i -> groups[i]).toArray(),
                (int) Math.round(1 / options.validation()),
                seed);
    if (folds.isEmpty()) {
      throw new BadInputException(
          "finetune",
          "a class has fewer than two subjects, so none can be held out for validation",
          "give every class two subjects or more");
    }
    return new int[][] {
      Folds.side(candidates, folds.get(0), false), Folds.side(candidates, folds.get(0), true)
    };
  }

  /** The pipeline's table for one fold. Training takes one thread, as folds run side by side. */
  public float[][] table(
      RowIndex rows, int[] train, long seed, Consumer<List<FineTuner.Epoch>> log) {
    int maps = pictures.features().size();
    int[] labels = rows.labels(pictures.rows());
    int classes = rows.roster().classes().size();
    int[][] split =
        holdOut(
            options,
            labels,
            rows.groups(pictures.rows()),
            classes,
            Arrays.stream(train)
                .flatMap(row -> IntStream.range(row * maps, (row + 1) * maps))
                .toArray(),
            seed);
    FineTuner tuner = new FineTuner(frozen, labels, classes, split[0], split[1], seed);
    float[][] embedded =
        frozen.embed(
            tuner.run(null, 1, steps -> {}, state -> log.accept(state.history())),
            workspace.workers());
    List<float[]> table = new ArrayList<>();
    for (RecordingFeatures extracted : recordings) {
      int first = table.size();
      table.addAll(
          List.of(
              source.rows(
                  extracted,
                  feature ->
                      Floats.rows(
                          embedded,
                          IntStream.range(first, first + extracted.kept().length)
                              .map(row -> row * maps + pictures.features().indexOf(feature))
                              .toArray()))));
    }
    return table.toArray(float[][]::new);
  }

  @Override
  public void close() {
    frozen.close();
  }
}
