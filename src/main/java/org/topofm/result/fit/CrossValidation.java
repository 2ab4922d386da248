package org.topofm.result.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.topofm.core.Text;
import org.topofm.core.math.Indices;
import org.topofm.model.evaluate.Evaluation;
import org.topofm.model.evaluate.FairSplit;
import org.topofm.model.evaluate.Prediction;
import org.topofm.model.evaluate.Predictions;
import org.topofm.model.evaluate.Protocol;
import org.topofm.model.evaluate.ProtocolKind;
import org.topofm.model.evaluate.Split;
import org.topofm.model.learn.ClassWeights;
import org.topofm.model.learn.LabelledRows;
import org.topofm.model.learn.classifier.Classifier;
import org.topofm.model.learn.step.Adjustment;
import org.topofm.model.learn.step.RowTransform;
import org.topofm.model.pipeline.Pipeline;
import org.topofm.table.dataset.FeatureTable;
import org.topofm.table.extract.Workspace;

/** Scores one pipeline on held-out rows, under each of its protocols. */
public record CrossValidation(
    Pipeline pipeline, FeatureTable table, Workspace workspace, long seed) {
  /** Sees each fold on the fold's own thread, since its models are too large to keep. */
  public interface Observer {
    Observer NONE = (protocol, split, fit) -> {};

    void fitted(Protocol protocol, Split split, FoldFitter.Fit fit);
  }

  private record Task(
      Protocol protocol, Split split, FoldFitter fitter, List<RowTransform> given) {}

  /** One fold's scores of its test rows, by each classifier. */
  record FoldScores(Split split, List<double[][]> byClassifier) {
    static FoldScores of(Split split, FoldFitter.Fit fit) {
      float[][] test = fit.prepared(split.test());
      return new FoldScores(split, fit.models().stream().map(model -> model.scores(test)).toList());
    }
  }

  /** The predictions of each protocol and classifier. */
  public List<Predictions> run(Observer observer) {
    return run(protocol -> protocol.splits(table.design(), seed), observer);
  }

  /** The same, on the splits that {@code dividing} gives for each protocol. */
  public List<Predictions> run(Function<Protocol, List<Split>> dividing, Observer observer) {
    List<Task> tasks = new ArrayList<>();
    Map<Protocol, String> flaws = new HashMap<>();
    for (Protocol protocol : pipeline.protocols()) {
      List<RowTransform> given =
          protocol.leaky() ? fitter(protocol).chooseOnAllData(seed) : List.of();
      List<Split> splits = dividing.apply(protocol);
      flaws.put(protocol, new FairSplit(table.design(), protocol).flaws(splits, workspace));
      FoldFitter fitter = fitter(protocol).across(splits, seed);
      splits.forEach(split -> tasks.add(new Task(protocol, split, fitter, given)));
    }
    List<FoldScores> scored =
        workspace.workers().map(tasks.size(), bytesPerFit(), t -> score(tasks.get(t), observer));
    List<Predictions> evaluations = new ArrayList<>();
    List<Classifier> classifiers = pipeline.learning().classifiers();
    for (Protocol protocol : pipeline.protocols()) {
      int[] ofProtocol = Indices.where(tasks.size(), t -> tasks.get(t).protocol().equals(protocol));
      List<FoldScores> folds = Arrays.stream(ofProtocol).mapToObj(scored::get).toList();
      for (int c = 0; c < classifiers.size(); c++) {
        evaluations.add(
            new Predictions(
                evaluation(protocol, classifiers.get(c), flaws.getOrDefault(protocol, "")),
                predictions(folds, c)));
      }
    }
    return evaluations;
  }

  private FoldScores score(Task task, Observer observer) {
    Split split = task.split();
    FoldFitter.Fit fit = task.fitter().fit(split.train(), task.given(), split.seed(seed));
    for (String name : Adjustment.unknownLevels(fit.steps(), table.design().facts(split.test()))) {
      workspace.warn(
          Text.format(
              "Under %s, some test rows have a level of '%s' that their training rows lack. They"
                  + " are not adjusted for it.",
              task.protocol().name(), name));
    }
    observer.fitted(task.protocol(), split, fit);
    return FoldScores.of(split, fit);
  }

  /** Whether the classifiers have inner folds under a protocol. */
  public boolean tuned(Protocol protocol) {
    return fitter(protocol).across(protocol.splits(table.design(), seed), seed).tuned();
  }

  FoldFitter fitter(Protocol protocol) {
    return new FoldFitter(pipeline, table, protocol, workspace);
  }

  List<Prediction> predictions(List<FoldScores> folds, int classifier) {
    List<Prediction> all = new ArrayList<>();
    for (FoldScores fold : folds) {
      all.addAll(Prediction.of(table.design(), fold.split(), fold.byClassifier().get(classifier)));
    }
    return all;
  }

  long bytesPerFit() {
    return bytesPerFit(table.design().size(), table.columns().all().size());
  }

  /** The heap that one fold takes: its standardised rows, its kernel, and the kernel before. */
  public static long bytesPerFit(long rows, long columns) {
    long side = Math.min(rows, LabelledRows.MOST_GRAM_ROWS);
    return 4 * rows * columns + 8 * side * side;
  }

  private Evaluation evaluation(Protocol protocol, Classifier classifier, String warning) {
    boolean withinSubjects = protocol.withinSubjects(table.design());
    if (protocol.kind() == ProtocolKind.LEAVE_ONE_SUBJECT_OUT
        && !withinSubjects
        && pipeline.learning().classWeights() == ClassWeights.NONE) {
      workspace.warn(
          "Under leave-one-subject-out with class-weights: none, each training set leans against"
              + " the held-out subject's class, which lowers the AUC.");
    }
    return new Evaluation(
        pipeline.name(),
        classifier.name(),
        protocol,
        table.design().level(),
        withinSubjects,
        pipeline.learning().calibrated(),
        pipeline.kind(),
        table.weights(),
        warning,
        pipeline.signal().trials().aligned());
  }
}
