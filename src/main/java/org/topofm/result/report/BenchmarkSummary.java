package org.topofm.result.report;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.topofm.core.Text;
import org.topofm.model.evaluate.Estimate;
import org.topofm.model.evaluate.Evaluation;
import org.topofm.model.evaluate.Metric;
import org.topofm.model.evaluate.Protocol;
import org.topofm.result.analysis.AcrossCohorts;
import org.topofm.result.analysis.Statistics;

/** One config's studies on several cohorts, by the cohorts' names, in words and tables. */
public record BenchmarkSummary(
    Map<String, ReportContent> studies, List<AcrossCohorts.Pooled> pooled, List<String> warnings) {
  public static BenchmarkSummary of(Map<String, ReportContent> studies, List<String> warnings) {
    Map<String, Statistics> statistics = new LinkedHashMap<>();
    studies.forEach((cohort, study) -> statistics.put(cohort, study.statistics()));
    return new BenchmarkSummary(studies, AcrossCohorts.pool(statistics), warnings);
  }

  ReportContent first() {
    return studies.values().iterator().next();
  }

  /** What the first study leads with. */
  private Evaluation lead() {
    return first().statistics().lead();
  }

  /** The differences in AUC under the leading protocol. */
  List<AcrossCohorts.Pooled> leading() {
    return pooled.stream()
        .filter(each -> each.any().metric() == Metric.AUC && each.any().first().beside(lead()))
        .toList();
  }

  static String title(AcrossCohorts.Pooled pair) {
    return pair.any().first().title() + " against " + pair.any().second().pipeline();
  }

  /** What a difference in AUC shows. */
  static String sentence(AcrossCohorts.Pooled pair) {
    long ahead =
        pair.byCohort().values().stream().filter(each -> each.difference().value() > 0).count();
    return Text.format(
            "%s: the first has the higher AUC in %d of %d cohorts. ",
            title(pair), ahead, pair.byCohort().size())
        + pair.mean()
            .map(
                mean ->
                    "Across them the difference is "
                        + mean.difference().signed()
                        + ": "
                        + Verdict.verdict(mean)
                        + ".")
            .orElse("One cohort gives no estimate across cohorts.");
  }

  /**
   * A header and a row an evaluation: its AUC in each cohort under the leading protocol, and their
   * plain mean.
   */
  List<List<String>> aucTable() {
    Map<String, Map<String, Estimate>> byEvaluation = new LinkedHashMap<>();
    studies.forEach(
        (cohort, study) ->
            study.statistics().quoted().stream()
                .filter(result -> result.evaluation().beside(lead()))
                .forEach(
                    result ->
                        byEvaluation
                            .computeIfAbsent(result.evaluation().title(), title -> new HashMap<>())
                            .put(cohort, result.auc())));
    List<List<String>> rows = new ArrayList<>();
    rows.add(row("Pipeline", studies.keySet().stream(), "Mean"));
    byEvaluation.forEach(
        (title, aucs) -> {
          List<Estimate> byCohort =
              studies.keySet().stream()
                  .map(cohort -> aucs.getOrDefault(cohort, Estimate.UNKNOWN))
                  .toList();
          double mean = byCohort.stream().mapToDouble(Estimate::value).average().orElseThrow();
          rows.add(
              row(
                  title,
                  byCohort.stream().map(Estimate::fraction),
                  Estimate.bare(mean).fraction()));
        });
    return rows;
  }

  String caption() {
    String flaw = ", which flatters, as " + lead().warning();
    Protocol protocol = lead().protocol();
    return "AUC under " + protocol.name() + (protocol.unseen() ? ", on unseen subjects" : flaw);
  }

  /** The summary that ends the command. */
  public List<String> lines() {
    List<List<String>> table = aucTable();
    StringBuilder layout = new StringBuilder();
    for (int c = 0; c < table.get(0).size(); c++) {
      int column = c;
      layout
          .append("%-")
          .append(table.stream().mapToInt(row -> row.get(column).length()).max().orElseThrow() + 2)
          .append('s');
    }
    List<String> lines = new ArrayList<>(List.of(caption()));
    table.forEach(row -> lines.add(Text.format(layout.toString(), row.toArray()).stripTrailing()));
    lines.add("");
    leading().forEach(each -> lines.add(sentence(each)));
    return lines;
  }

  private static List<String> row(String first, Stream<String> middle, String last) {
    return Stream.concat(Stream.concat(Stream.of(first), middle), Stream.of(last)).toList();
  }
}
