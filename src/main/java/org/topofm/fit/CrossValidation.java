package org.topofm.fit;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.topofm.core.math.Floats;
import org.topofm.dataset.FeatureTable;
import org.topofm.evaluate.Prediction;
import org.topofm.evaluate.Protocol;
import org.topofm.evaluate.Split;
import org.topofm.evaluate.Trial;
import org.topofm.evaluate.TrialPredictions;
import org.topofm.learn.Classifier;
import org.topofm.learn.LabelledRows;
import org.topofm.pipeline.Pipeline;
import org.topofm.study.Lab;

/** Scores one pipeline on held-out rows, under each of its protocols. */
public record CrossValidation(Lab lab, Pipeline pipeline, FeatureTable data, long seed) {
  /** Sees each fold once it is fitted, on the fold's own thread. */
  public interface Observer {
    Observer NONE = (protocol, split, fit) -> {};

    void fitted(Protocol protocol, Split split, FoldFitter.Fit fit);
  }

  private record Task(Protocol protocol, Split split, FoldFitter.@Nullable Kept given) {}

  /** One outcome for each protocol and classifier. */
  public List<TrialPredictions> run(Observer observer) {
    FoldFitter trainer = new FoldFitter(pipeline, data, lab.workspace());
    List<Task> tasks = new ArrayList<>();
    for (Protocol protocol : pipeline.protocols()) {
      FoldFitter.Kept given =
          protocol.leaky() ? trainer.chooseOnAllData(protocol.bySubject(), seed) : null;
      lab.splits(protocol, data.rows(), seed)
          .forEach(split -> tasks.add(new Task(protocol, split, given)));
    }
    List<List<List<Prediction>>> scored =
        lab.workspace()
            .workers()
            .map(
                tasks.size(),
                bytesPerFit(data.rows().size(), data.columns().size()),
                t -> {
                  Task task = tasks.get(t);
                  FoldFitter.Fit fit =
                      trainer.fit(
                          task.split().train(),
                          task.protocol().bySubject(),
                          task.given(),
                          task.split().seed(seed));
                  observer.fitted(task.protocol(), task.split(), fit);
                  return predict(task.split(), fit);
                });
    return pipeline.protocols().stream()
        .flatMap(
            protocol ->
                IntStream.range(0, pipeline.classifiers().size())
                    .mapToObj(
                        c ->
                            new TrialPredictions(
                                trial(protocol, pipeline.classifiers().get(c)),
                                IntStream.range(0, tasks.size())
                                    .filter(t -> tasks.get(t).protocol().equals(protocol))
                                    .boxed()
                                    .flatMap(t -> scored.get(t).get(c).stream())
                                    .toList())))
        .toList();
  }

  /** Each classifier's predictions for a split's test rows. */
  List<List<Prediction>> predict(Split split, FoldFitter.Fit fit) {
    float[][] test = fit.transform().apply(Floats.rows(fit.x(), split.test()));
    return fit.models().stream()
        .map(model -> Prediction.of(data.rows(), split, model.scores(test)))
        .toList();
  }

  /**
   * The heap that one fold takes: its standardised rows, its kernel matrix and those of inner
   * folds.
   */
  public static long bytesPerFit(long rows, long columns) {
    return 4 * rows * columns
        + 8
            * Math.min(rows, LabelledRows.MOST_GRAM_ROWS)
            * Math.min(rows, LabelledRows.MOST_GRAM_ROWS);
  }

  private Trial trial(Protocol protocol, Classifier classifier) {
    List<String> warnings = new ArrayList<>();
    if (protocol.leaky()) {
      warnings.add("channels and features were chosen on all data, test subjects included");
    }
    if (!protocol.bySubject()) {
      warnings.add("a subject is on both sides of a split");
    }
    if (!protocol.bySubject() && pipeline.signal().overlap() > 0) {
      warnings.add("overlapping segments share samples across the split");
    }
    if (protocol.leaky() || warnings.size() > 1) {
      lab.workspace()
          .warn(
              "Under "
                  + protocol.name()
                  + ", "
                  + String.join("; ", warnings)
                  + ". Those scores flatter.");
    }
    return new Trial(
        pipeline.name(),
        classifier.name(),
        protocol.name(),
        protocol.bySubject(),
        protocol.unseen(),
        pipeline.calibrate(),
        lab.networks().name(pipeline),
        String.join("; ", warnings));
  }
}
