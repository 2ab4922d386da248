package org.topofm.result.fit;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import org.topofm.core.Groups;
import org.topofm.core.math.Indices;
import org.topofm.model.design.Design;
import org.topofm.model.evaluate.Evaluation;
import org.topofm.model.evaluate.Metric;
import org.topofm.model.evaluate.Prediction;
import org.topofm.model.evaluate.Predictions;
import org.topofm.model.evaluate.Protocol;
import org.topofm.model.evaluate.Split;
import org.topofm.model.learn.Folds;

/**
 * Scores the act of picking the best pipeline: each outer fold of the first repeat picks by the AUC
 * in inner folds of its training subjects.
 */
public final class BestPipeline {
  private static final int FOLDS = 3;

  /** An evaluation's AUC in the inner folds of one outer fold. */
  public record Candidate(int fold, Predictions evaluation, double auc) {}

  private BestPipeline() {}

  /** The candidates of one pipeline, whose {@code evaluations} have been scored already. */
  public static List<Candidate> candidates(
      CrossValidation validation, Protocol protocol, List<Predictions> evaluations) {
    List<Predictions> underProtocol =
        evaluations.stream()
            .filter(each -> each.evaluation().protocol().equals(protocol.name()))
            .toList();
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
    List<Split> splits =
        Folds.inner(design.labels(train), design.groups(train), FOLDS, seed).stream()
            .map(
                held ->
                    new Split(0, 0, Folds.side(train, held, false), Folds.side(train, held, true)))
            .toList();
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
      List<Prediction> units = Prediction.byUnit(validation.predictions(folds, c));
      double auc = folds.isEmpty() ? 0 : Metric.AUC.of(units);
      candidates.add(new Candidate(outer.fold(), evaluations.get(c), auc));
    }
    return candidates;
  }

  /** The held-out predictions of each fold's pick, which {@code choices} is told of. */
  public static Predictions picked(List<Candidate> candidates, FoldChoices choices) {
    List<Prediction> predictions = new ArrayList<>();
    Set<String> weights = new LinkedHashSet<>();
    for (List<Candidate> rivals : Groups.sorted(candidates, Candidate::fold).values()) {
      Candidate pick = rivals.get(Indices.ofLargest(rivals.size(), r -> rivals.get(r).auc()));
      choices.addPick(pick.fold(), pick.evaluation().evaluation());
      pick.evaluation().predictions().stream()
          .filter(each -> each.repeat() == 0 && each.fold() == pick.fold())
          .forEach(predictions::add);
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
            true,
            true,
            any.byBatch(),
            false,
            Evaluation.Kind.NEITHER,
            names,
            "",
            any.trials(),
            candidates.stream().anyMatch(each -> each.evaluation().evaluation().aligned())),
        predictions);
  }
}
