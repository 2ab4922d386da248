package org.topofm.fit;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.topofm.core.BadInputException;
import org.topofm.core.Listener;
import org.topofm.core.math.Floats;
import org.topofm.dataset.FeatureTable;
import org.topofm.feature.Column;
import org.topofm.finetune.FoldTuner;
import org.topofm.learn.ChannelEntropy;
import org.topofm.learn.LabelledRows;
import org.topofm.learn.Model;
import org.topofm.learn.Standardisation;
import org.topofm.network.train.FineTuner;
import org.topofm.pipeline.Pipeline;

/**
 * Fits a pipeline to some rows of its table. Every fitted number comes from here, and from those
 * rows alone.
 */
public record FoldFitter(Pipeline pipeline, FeatureTable data, Listener listener) {
  /**
   * The channels and columns that a fold uses.
   *
   * @param ranking each channel's score, best first; empty if channels are not ranked
   */
  public record Kept(int[] columns, Map<String, Double> ranking) {}

  /**
   * What one fold fitted.
   *
   * @param x the table that it saw, which is its own if it fine-tuned the network
   * @param models one for each of the pipeline's classifiers
   */
  public record Fit(
      float[][] x,
      Kept kept,
      Standardisation transform,
      List<Model> models,
      List<FineTuner.Epoch> epochs) {}

  /**
   * Fits on {@code train}.
   *
   * @param bySubject whether inner folds keep a subject's segments together
   * @param given columns that were chosen beforehand, or null to choose them here
   */
  public Fit fit(int[] train, boolean bySubject, @Nullable Kept given, long seed) {
    AtomicReference<List<FineTuner.Epoch>> epochs = new AtomicReference<>(List.of());
    FoldTuner tuner = data.tuner();
    float[][] x = tuner == null ? data.x() : tuner.table(data.rows(), train, seed, epochs::set);
    LabelledRows raw = examples(x, train, bySubject);
    Kept kept = given != null ? given : choose(raw, train, seed);
    Standardisation transform =
        standardising(raw, kept.columns())
            .weighted(
                data.blocks(),
                pipeline.parts().stream().mapToDouble(Pipeline.Part::weight).toArray());
    LabelledRows examples = raw.withRows(transform.apply(raw.x()));
    return new Fit(
        x,
        kept,
        transform,
        pipeline.classifiers().stream()
            .map(classifier -> classifier.fit(examples, pipeline.calibrate(), seed, listener))
            .toList(),
        requireNonNull(epochs.get()));
  }

  /** Chooses on every row, test rows too, as some papers did. */
  Kept chooseOnAllData(boolean bySubject, long seed) {
    if (data.tuner() != null) {
      throw new BadInputException(
          pipeline.name(),
          "a network that is fine-tuned in each fold has no columns to select on all data",
          "remove select-on");
    }
    int[] all = IntStream.range(0, data.rows().size()).toArray();
    return choose(examples(data.x(), all, bySubject), all, seed);
  }

  private LabelledRows examples(float[][] x, int[] rows, boolean bySubject) {
    return new LabelledRows(
        Floats.rows(x, rows),
        data.rows().labels(rows),
        bySubject ? data.rows().groups(rows) : rows,
        data.rows().roster().classes().size());
  }

  private Kept choose(LabelledRows raw, int[] rows, long seed) {
    Map<String, Double> ranking = new LinkedHashMap<>();
    if (!pipeline.ranking().isEmpty()) {
      double[] scores =
          ChannelEntropy.scores(
              pipeline.ranking(),
              Arrays.stream(rows).mapToObj(data.histograms()::get).toList(),
              data.rows().labels(rows),
              data.channels().size());
      IntStream.range(0, scores.length)
          .boxed()
          .sorted(Comparator.comparingDouble(c -> -scores[c]))
          .forEach(c -> ranking.put(data.channels().get(c), scores[c]));
    }
    List<String> top = ranking.keySet().stream().limit(pipeline.top()).toList();
    int[] candidates =
        IntStream.range(0, data.columns().size())
            .filter(c -> top.isEmpty() || top.containsAll(data.columns().get(c).channels()))
            .toArray();
    if (pipeline.selection().method().equals("none")) {
      return new Kept(candidates, ranking);
    }
    Standardisation plain = standardising(raw, candidates);
    int[] chosen =
        pipeline
            .selection()
            .choose(
                raw.withRows(plain.apply(raw.x())),
                seed,
                message -> listener.warn(pipeline.name() + ": " + message + "."));
    return new Kept(Arrays.stream(chosen).map(c -> plain.columns()[c]).toArray(), ranking);
  }

  private Standardisation standardising(LabelledRows raw, int[] columns) {
    Standardisation transform = Standardisation.standardising(raw.x(), columns);
    if (transform.columns().length == 0) {
      throw new BadInputException(
          pipeline.name(),
          "every column is constant over the training rows",
          "choose other features, or check that the recordings differ");
    }
    // A network unit that never fires is ordinary; a constant handcrafted value is worth a word.
    Arrays.stream(columns)
        .filter(c -> Arrays.binarySearch(transform.columns(), c) < 0)
        .mapToObj(data.columns()::get)
        .filter(column -> !column.channels().isEmpty())
        .map(Column::feature)
        .distinct()
        .forEach(
            feature ->
                listener.warn(
                    pipeline.name()
                        + ": a column of "
                        + feature
                        + " is constant over the training rows of a fold, and is left out there."));
    return transform;
  }
}
