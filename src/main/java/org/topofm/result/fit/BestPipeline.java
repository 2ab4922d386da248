package org.topofm.result.fit;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import org.topofm.core.Groups;
import org.topofm.core.Listener;
import org.topofm.core.math.Indices;
import org.topofm.model.design.Design;
import org.topofm.model.evaluate.Evaluation;
import org.topofm.model.evaluate.Metric;
import org.topofm.model.evaluate.Prediction;
import org.topofm.model.evaluate.Predictions;
import org.topofm.model.evaluate.Protocol;
import org.topofm.model.evaluate.Split;
import org.topofm.model.learn.classifier.Calibration;
import org.topofm.model.pipeline.Learning;

/**
 * Scores the act of picking the best pipeline: each outer fold of the first repeat picks by the AUC
 * in inner folds of its training subjects.
 */
public final class BestPipeline {
  private static final int FOLDS = 3;

  /**
   * An evaluation in the inner folds of one outer fold.
   *
   * @param scale what its scores are: margins of one kernel, or shares of votes, for example
   * @param auc NaN if there are no inner folds
   * @param slope turns its scores into log-odds
   */
  public record Candidate(
      int fold, Predictions evaluation, String scale, double auc, double slope) {}

  private BestPipeline() {}

  /** The candidates of one pipeline, whose {@code evaluations} have been scored already. */
  public static List<Candidate> candidates(
      CrossValidation validation, Protocol protocol, List<Predictions> evaluations) {
    List<Predictions> underProtocol =
        evaluations.stream().filter(each -> each.evaluation().protocol().equals(protocol)).toList();
    List<Split> outer =
        protocol.withRepeats(1).splits(validation.table().design(), validation.seed());
    IntFunction<List<Candidate>> inFold =
        o -> inFold(validation, protocol, outer.get(o), underProtocol);
    return validation
        .workspace()
        .workers()
        .map(outer.size(), validation.bytesPerFit(), inFold)
        .stream()
        .flatMap(List::stream)
        .toList();
  }

  private static List<Candidate> inFold(
      CrossValidation validation, Protocol protocol, Split outer, List<Predictions> evaluations) {
    Design design = validation.table().design();
    int[] train = outer.train();
    long seed = outer.seed(validation.seed());
    List<Split> splits = protocol.inner(design, train, FOLDS, seed);
    FoldFitter fitter = validation.fitter(protocol).across(splits, seed);
    List<CrossValidation.FoldScores> folds =
        splits.stream()
            .map(
                inner ->
                    CrossValidation.FoldScores.of(
                        inner, fitter.fit(inner.train(), List.of(), seed)))
            .toList();
    List<Candidate> candidates = new ArrayList<>();
    for (int c = 0; c < evaluations.size(); c++) {
      Learning learning = validation.pipeline().learning();
      String scale =
          learning.calibrated() ? "log-odds" : learning.classifiers().get(c).type().key();
      Predictions inner =
          new Predictions(evaluations.get(c).evaluation(), validation.predictions(folds, c));
      List<Prediction> units = Prediction.by(design.level(), inner.predictions());
      double auc = folds.isEmpty() ? Double.NaN : inner.ofFirstRepeat(Metric.AUC);
      double slope =
          folds.isEmpty()
              ? 1
              : Calibration.slope(
                  units.stream().map(Prediction::scores).toList(),
                  units.stream().mapToInt(Prediction::label).toArray());
      candidates.add(new Candidate(outer.fold(), evaluations.get(c), scale, auc, slope));
    }
    return candidates;
  }

  /**
   * The held-out predictions of each fold's pick, which {@code choices} is told of. They are pooled
   * in one AUC, so candidates of different scales are brought to log-odds first.
   */
  public static Predictions picked(
      List<Candidate> candidates, FoldChoices choices, Listener listener) {
    boolean chosen = candidates.stream().noneMatch(each -> Double.isNaN(each.auc));
    boolean rescaled = chosen && candidates.stream().map(Candidate::scale).distinct().count() > 1;
    String warning =
        chosen
            ? ""
            : "a class is too small for inner folds, so the first candidate was taken and none was"
                + " chosen";
    if (!chosen) {
      listener.warn("In " + Evaluation.PICKED + ", " + warning + ".");
    }
    List<Prediction> predictions = new ArrayList<>();
    Set<String> weights = new LinkedHashSet<>();
    for (List<Candidate> rivals : Groups.sorted(candidates, Candidate::fold).values()) {
      Candidate pick =
          rivals.get(chosen ? Indices.ofLargest(rivals.size(), r -> rivals.get(r).auc()) : 0);
      choices.addPick(pick.fold(), pick.evaluation().evaluation());
      pick.evaluation().predictions().stream()
          .filter(each -> each.repeat() == 0 && each.fold() == pick.fold())
          .forEach(each -> predictions.add(each.scaled(rescaled ? pick.slope : 1)));
      if (pick.evaluation().evaluation().deep()) {
        weights.add(pick.evaluation().evaluation().weights());
      }
    }
    Evaluation any = candidates.get(0).evaluation().evaluation();
    String names = String.join("; ", weights);
    return new Predictions(
        new Evaluation(
            Evaluation.PICKED,
            "chosen",
            any.protocol(),
            any.unit(),
            any.withinSubjects(),
            false,
            Evaluation.Kind.NEITHER,
            names,
            warning,
            candidates.stream().anyMatch(each -> each.evaluation().evaluation().aligned())),
        predictions);
  }
}
