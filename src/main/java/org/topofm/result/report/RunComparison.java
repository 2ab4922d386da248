package org.topofm.result.report;

import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.topofm.core.BadInputException;
import org.topofm.core.Listener;
import org.topofm.model.evaluate.Comparison;
import org.topofm.model.evaluate.Evaluation;
import org.topofm.model.evaluate.Predictions;

/** Pairs the saved predictions of two runs on their common subjects. */
public final class RunComparison {
  private RunComparison() {}

  /** Compares the evaluations that both runs have or, if there are none, their headlines. */
  public static List<Comparison> of(Path first, Path second, Listener listener) {
    ReportContent a = ReportFile.read(first);
    ReportContent b = ReportFile.read(second);
    if (!a.classes().equals(b.classes())) {
      throw new BadInputException(
          second,
          "its classes " + b.classes() + " are not those of " + first + ", " + a.classes(),
          "compare runs with the same classes and positive class");
    }
    List<Predictions> firsts = PredictionsFile.read(first, a);
    List<Predictions> other = PredictionsFile.read(second, b);
    List<Predictions.Pair> pairs =
        Predictions.pairs(firsts, other, (x, y) -> x.title().equals(y.title()));
    if (pairs.isEmpty()) {
      Evaluation leadA = a.statistics().lead();
      Evaluation leadB = b.statistics().lead();
      pairs = Predictions.pairs(firsts, other, (x, y) -> x.equals(leadA) && y.equals(leadB));
    }
    if (pairs.stream().anyMatch(pair -> !folds(pair.first()).equals(folds(pair.second())))) {
      listener.warn(
          "The runs differ in their subjects or folds. They are paired on the subjects that they"
              + " share; use one --seed for the same folds.");
    }
    List<Comparison> comparisons =
        pairs.stream().flatMap(pair -> pair.compare(a.heading().seed()).stream()).toList();
    if (comparisons.isEmpty()) {
      throw new BadInputException(
          second,
          "it shares no protocol, or no subjects of every class, with " + first,
          "compare two runs on one cohort under one protocol");
    }
    return Comparison.corrected(comparisons);
  }

  private record Placed(int repeat, int fold, String subject) {}

  private static Set<Placed> folds(Predictions evaluation) {
    return evaluation.predictions().stream()
        .map(each -> new Placed(each.repeat(), each.fold(), each.subject()))
        .collect(Collectors.toSet());
  }
}
