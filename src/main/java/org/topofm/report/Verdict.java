package org.topofm.report;

import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.topofm.core.Text;
import org.topofm.evaluate.Comparison;
import org.topofm.evaluate.TrialMetrics;

/** A study's answers in plain sentences, made from its numbers. */
public record Verdict(String unseen, String deep, String inflation, List<String> doubts) {
  public static Verdict of(Statistics statistics) {
    List<String> doubts =
        statistics.controls().stream()
            .filter(ControlFinding::doubt)
            .map(ControlFinding::finding)
            .toList();
    String ran =
        statistics.controls().stream().map(ControlFinding::name).collect(Collectors.joining(", "));
    return new Verdict(
        unseen(statistics.headline()),
        deep(statistics),
        inflation(statistics),
        doubts.isEmpty()
            ? List.of("None of the controls that ran (" + ran + ") raises doubt.")
            : doubts);
  }

  private static String unseen(TrialMetrics lead) {
    if (!lead.trial().unseen()) {
      return Text.format(
          "This study scores no unseen subjects. Under %s, where %s, %s gets %s of %ss right.",
          lead.trial().protocol(),
          lead.trial().warning(),
          lead.trial().title(),
          lead.accuracy().percent(),
          lead.level().key());
    }
    return Text.format(
        "Of %d subjects that it had never seen, %s classifies %s correctly, with an AUC of %s.%s",
        lead.n(),
        lead.trial().title(),
        lead.accuracy().percent(),
        lead.auc().fraction(),
        lead.auc().low() > 0.5 ? "" : " That is not shown to be better than chance.");
  }

  private static String deep(Statistics statistics) {
    List<Comparison> twins =
        statistics.aucPairs().stream()
            .filter(pair -> pair.first().deep() && !pair.second().deep())
            .toList();
    if (twins.isEmpty()) {
      return "This study does not compare a deep pipeline with a handcrafted one.";
    }
    long better = twins.stream().filter(pair -> pair.shown() > 0).count();
    long worse = twins.stream().filter(pair -> pair.shown() < 0).count();
    Comparison first = twins.get(0);
    String tally =
        twins.size() == 1
            ? ""
            : Text.format(
                "Of %d pairs, deep is better in %d and handcrafted in %d; %s in the other %d. ",
                twins.size(),
                better,
                worse,
                Comparison.NO_DIFFERENCE,
                twins.size() - better - worse);
    return (better == 0
            ? "Deep features did not beat handcrafted ones. "
            : worse == 0
                ? "Deep features beat handcrafted ones"
                    + (better < twins.size() ? " in some pairs. " : ". ")
                : "The answer depends on the feature. ")
        + tally
        + Text.format(
            "The AUC of %s less that of %s is %s: %s.",
            first.first().pipeline(),
            first.second().pipeline(),
            first.difference().signed(),
            verdict(first));
  }

  /** A comparison's verdict, with the better pipeline by name. */
  public static String verdict(Comparison pair) {
    return pair.shown() == 0
        ? Comparison.NO_DIFFERENCE
        : (pair.shown() > 0 ? pair.first() : pair.second()).pipeline() + " is better";
  }

  private static String inflation(Statistics statistics) {
    TrialMetrics lead = statistics.headline();
    Optional<TrialMetrics> segments =
        statistics
            .underSegmentFolds(lead.trial().pipeline(), lead.trial().classifier())
            .filter(result -> lead.trial().unseen());
    if (segments.isEmpty()) {
      return "The inflation by segment folds is not measured in this study.";
    }
    double gap = 100 * (segments.get().accuracy().value() - lead.accuracy().value());
    String shuffled =
        statistics
            .underSegmentFolds("shuffled-labels", lead.trial().classifier())
            .map(
                result ->
                    Text.format(
                        " With labels shuffled between subjects they score %.1f%%.",
                        100 * result.accuracy().value()))
            .orElse("");
    return Text.format(
        "Segment folds, with one subject on both sides, score %.1f%%: %.1f points %s than unseen"
            + " subjects.%s",
        100 * segments.get().accuracy().value(),
        Math.abs(gap),
        gap >= 0 ? "more" : "less",
        shuffled);
  }
}
