package org.topofm.table.finetune;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.topofm.core.Text;
import org.topofm.map.topomap.MapContent;
import org.topofm.map.topomap.Norms;
import org.topofm.model.design.Design;
import org.topofm.network.ResNet;
import org.topofm.network.train.Augmentation;
import org.topofm.network.train.FineTuner;
import org.topofm.network.train.FrozenStages;
import org.topofm.network.train.Lesson;
import org.topofm.network.train.TuningOptions;
import org.topofm.network.weights.Weights;
import org.topofm.table.extract.BoundPipeline;
import org.topofm.table.extract.Encoders;
import org.topofm.table.extract.FoldValues;
import org.topofm.table.extract.RecordingFeatures;
import org.topofm.table.extract.Workspace;

/**
 * Fine-tunes the network on a fold's training subjects, and embeds every segment with the result.
 *
 * @param candidates settings that differ in their rate and augmentation; validation subjects choose
 *     one
 */
public record FoldTuner(
    BoundPipeline bound,
    List<RecordingFeatures> recordings,
    MapPictures pictures,
    FrozenStages frozen,
    List<TuningOptions> candidates)
    implements FoldValues {
  private record Candidate(TuningOptions options, ResNet net, FineTuner.Epoch best, int epochs) {}

  /** Runs the frozen stages on every map, once for all folds. */
  public static FoldTuner open(
      BoundPipeline bound,
      List<RecordingFeatures> recordings,
      Encoders encoders,
      Workspace workspace) {
    List<TuningOptions> candidates = bound.pipeline().inputs().finetune();
    MapPictures maps = MapPictures.of(bound, recordings);
    FrozenStages frozen =
        FrozenStages.run(
            encoders.tunable(bound.pipeline()),
            encoders.engine(),
            candidates.get(0),
            maps.count(),
            maps::get,
            workspace.workers(),
            workspace);
    return new FoldTuner(bound, recordings, maps, frozen, candidates);
  }

  /** Training takes one thread, as folds run side by side. */
  @Override
  public Fixed forFold(Design design, int[] train, long seed) {
    int maps = pictures.contents().size();
    int[] trainingPictures =
        Arrays.stream(train).flatMap(r -> IntStream.range(r * maps, (r + 1) * maps)).toArray();
    Lesson lesson =
        pictures.labelled(design, train).lesson(trainingPictures, candidates.get(0), seed);
    Candidate tuned =
        candidates.stream()
            .map(options -> tune(options, lesson, seed))
            .min(Comparator.comparingDouble(each -> each.best().validationLoss()))
            .orElseThrow();
    Weights base = frozen.weights();
    Weights result = new Weights(base.name(), "", base.scaling(), tuned.net(), base.tuned());
    float[][] embedded = frozen.embed(result);
    Function<MapContent, float[][]> embeddings =
        map ->
            IntStream.range(0, design.size())
                .mapToObj(row -> embedded[row * maps + pictures.contents().indexOf(map)])
                .toArray(float[][]::new);
    int[] validation =
        Arrays.stream(lesson.validation()).map(picture -> picture / maps).distinct().toArray();
    return new Fixed(
        bound.rowsWith(recordings, embeddings),
        choices(tuned),
        Norms.NONE,
        result,
        validation,
        List.of());
  }

  private Candidate tune(TuningOptions options, Lesson lesson, long seed) {
    List<FineTuner.Epoch> epochs = new ArrayList<>();
    ResNet net =
        new FineTuner(frozen, options, lesson, seed)
            .run(null, 1, steps -> {}, state -> epochs.add(state.history().get(epochs.size())));
    return new Candidate(options, net, FineTuner.best(epochs), epochs.size());
  }

  private String choices(Candidate tuned) {
    Augmentation changes = tuned.options().augmentation();
    String chosen =
        Text.format(
            " learning-rate=%s mirror=%s shift=%d noise=%d",
            Text.number(tuned.options().learningRate()),
            changes.mirror(),
            changes.shift(),
            changes.noise());
    return Text.format(
            " epoch=%d/%d validation-loss=%.4f",
            tuned.best().epoch(), tuned.epochs(), tuned.best().validationLoss())
        + (candidates.size() > 1 ? chosen : "");
  }

  @Override
  public void close() {
    frozen.close();
  }
}
