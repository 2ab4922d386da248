package org.topofm.report;

import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.stream.Collectors;
import org.topofm.core.BadInputException;
import org.topofm.core.Listener;
import org.topofm.evaluate.Comparison;
import org.topofm.evaluate.Trial;
import org.topofm.evaluate.TrialPredictions;

/** Pairs the saved predictions of two runs on their common subjects. */
public final class RunComparison {
  private RunComparison() {}

  /** Compares the trials that both runs have or, if there are none, their headlines. */
  public static List<Comparison> of(Path first, Path second, Listener listener) {
    ReportContent a = ReportContent.read(first);
    ReportContent b = ReportContent.read(second);
    if (!a.classes().equals(b.classes())) {
      throw new BadInputException(
          second,
          "its classes " + b.classes() + " are not those of " + first + ", " + a.classes(),
          "compare runs with the same classes and positive class");
    }
    List<TrialPredictions> own = StudyFiles.outcomes(first, a);
    List<TrialPredictions> other = StudyFiles.outcomes(second, b);
    List<List<TrialPredictions>> pairs =
        pairs(
            own, other, (x, y) -> x.title().equals(y.title()) && x.protocol().equals(y.protocol()));
    if (pairs.isEmpty()) {
      pairs =
          pairs(
              own,
              other,
              (x, y) ->
                  x.equals(a.headline().trial())
                      && y.equals(b.headline().trial())
                      && x.protocol().equals(y.protocol()));
    }
    if (pairs.stream().anyMatch(pair -> !folds(pair.get(0)).equals(folds(pair.get(1))))) {
      listener.warn(
          "The runs differ in their subjects or folds. They are paired on the subjects that they"
              + " share; use one --seed for the same folds.");
    }
    List<Comparison> comparisons =
        pairs.stream()
            .flatMap(pair -> Comparison.of(pair.get(0), pair.get(1), a.seed()).stream())
            .toList();
    if (comparisons.isEmpty()) {
      throw new BadInputException(
          second,
          "it shares no protocol, or no subjects of every class, with " + first,
          "compare two runs on one cohort under one protocol");
    }
    return Comparison.corrected(comparisons);
  }

  private static List<List<TrialPredictions>> pairs(
      List<TrialPredictions> own, List<TrialPredictions> other, BiPredicate<Trial, Trial> match) {
    return own.stream()
        .flatMap(
            x ->
                other.stream()
                    .filter(y -> match.test(x.trial(), y.trial()))
                    .map(y -> List.of(x, y)))
        .toList();
  }

  private static Set<List<Object>> folds(TrialPredictions outcome) {
    return outcome.predictions().stream()
        .map(each -> List.<Object>of(each.repeat(), each.fold(), each.subject()))
        .collect(Collectors.toSet());
  }
}
