package org.topofm.report;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.topofm.analysis.Statistics;
import org.topofm.core.Text;
import org.topofm.evaluate.Estimate;
import org.topofm.evaluate.Metric;
import org.topofm.evaluate.Trial;
import org.topofm.evaluate.TrialMetrics;

/** The short table that ends a run. */
public final class TerminalSummary {
  private static final int MOST_ROWS = 12;

  private TerminalSummary() {}

  public static List<String> lines(ReportContent content) {
    Statistics statistics = content.statistics();
    Trial lead = statistics.headline().trial();
    List<TrialMetrics> rows = statistics.besideHeadline();
    List<TrialMetrics> shown =
        Stream.concat(
                rows.stream().limit(MOST_ROWS),
                rows.stream().filter(result -> result.trial().picked()))
            .distinct()
            .toList();
    String layout =
        "%-"
            + shown.stream().mapToInt(result -> result.trial().title().length()).max().orElseThrow()
            + "s  %-17s  %11s  %11s  %-17s  %s";
    List<String> lines = new ArrayList<>();
    content.notes().provenance().stream()
        .filter(fact -> fact.name().equals("weights"))
        .forEach(fact -> lines.add("Weights: " + fact.value()));
    lines.add(
        (lead.unseen() ? "Unseen subjects" : "Subjects that were seen in fitting")
            + " ("
            + lead.protocol()
            + "), with 95% intervals");
    lines.add(
        Text.format(
            layout,
            "pipeline",
            "balanced accuracy",
            "sensitivity",
            "specificity",
            "AUC",
            "segment folds"));
    for (TrialMetrics result : shown) {
      Trial trial = result.trial();
      String segments =
          statistics
              .underSegmentFolds(trial.pipeline(), trial.classifier())
              .map(other -> bare(other, Metric.ACCURACY))
              .orElse("-");
      lines.add(
          Text.format(
              layout,
              trial.title(),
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
    lines.addAll(verdict.doubts());
    return lines;
  }

  private static String bare(TrialMetrics result, Metric metric) {
    return Estimate.bare(result.get(metric).value()).percent();
  }
}
