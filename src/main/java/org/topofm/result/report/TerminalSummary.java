package org.topofm.result.report;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.topofm.core.Text;
import org.topofm.input.cohort.Level;
import org.topofm.model.evaluate.Estimate;
import org.topofm.model.evaluate.Evaluation;
import org.topofm.model.evaluate.Metric;
import org.topofm.model.evaluate.Result;
import org.topofm.result.analysis.Statistics;

/** The short table that ends a run. */
public final class TerminalSummary {
  private static final int MOST_ROWS = 12;

  private TerminalSummary() {}

  public static List<String> lines(ReportContent content) {
    Statistics statistics = content.statistics();
    Evaluation lead = statistics.lead();
    List<Result> rows = statistics.besideHeadline();
    List<Result> shown =
        Stream.concat(
                rows.stream().limit(MOST_ROWS),
                rows.stream().filter(result -> result.evaluation().picked()))
            .distinct()
            .toList();
    String layout =
        "%-"
            + shown.stream()
                .mapToInt(result -> result.evaluation().title().length())
                .max()
                .orElseThrow()
            + "s  %-17s  %11s  %11s  %-17s  %s";
    List<String> lines = new ArrayList<>();
    content.notes().provenance().stream()
        .filter(fact -> fact.name().equals("weights"))
        .forEach(fact -> lines.add("Weights: " + fact.value()));
    lines.add(
        (lead.protocol().unseen() ? "Unseen subjects" : "Subjects that were seen in fitting")
            + " ("
            + lead.protocol().name()
            + (lead.level() == Level.TRIAL && lead.withinSubjects()
                ? "), trials scored by subject"
                : "), " + lead.level().key() + "s scored")
            + ", with 95% intervals");
    lines.add(
        Text.format(
            layout,
            "pipeline",
            "balanced accuracy",
            "sensitivity",
            "specificity",
            "AUC",
            "segment folds"));
    for (Result result : shown) {
      Evaluation evaluation = result.evaluation();
      String segments =
          statistics
              .underSegmentFolds(evaluation.pipeline(), evaluation.classifier())
              .map(other -> bare(other, Metric.ACCURACY))
              .orElse("-");
      lines.add(
          Text.format(
              layout,
              evaluation.title(),
              result.balanced().percent(),
              bare(result, Metric.SENSITIVITY),
              bare(result, Metric.SPECIFICITY),
              result.auc().fraction(),
              segments));
    }
    if (rows.size() > shown.size()) {
      lines.add("... and " + (rows.size() - shown.size()) + " more in results.csv");
    }
    Verdict verdict = Verdict.of(content);
    lines.addAll(List.of("", verdict.unseen(), verdict.deep(), verdict.inflation()));
    verdict
        .doubts()
        .forEach(
            each ->
                lines.add(
                    ("Doubt: " + each.lead().summary() + " " + each.lead().remedy()).strip()));
    lines.addAll(verdict.rest());
    return lines;
  }

  private static String bare(Result result, Metric metric) {
    return Estimate.bare(result.get(metric).value()).percent();
  }
}
