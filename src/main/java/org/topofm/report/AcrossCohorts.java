package org.topofm.report;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.topofm.core.Text;
import org.topofm.evaluate.Comparison;
import org.topofm.evaluate.Estimate;
import org.topofm.evaluate.Metric;
import org.topofm.evaluate.RandomEffects;
import org.topofm.evaluate.Trial;

/** One config's studies on several cohorts, by the cohorts' names. */
public record AcrossCohorts(Map<String, ReportContent> studies, List<String> warnings) {
  /**
   * One comparison in each cohort that has it.
   *
   * @param adjusted the p-value of the mean, after Holm's correction within its protocol and metric
   */
  record Pooled(Map<String, Comparison> byCohort, @Nullable RandomEffects across, double adjusted) {
    Comparison any() {
      return byCohort.values().iterator().next();
    }

    /** The mean over cohorts as a comparison of its own; empty with one cohort. */
    Optional<Comparison> mean() {
      Comparison any = any();
      int subjects = byCohort.values().stream().mapToInt(Comparison::subjects).sum();
      return Optional.ofNullable(across)
          .map(
              mean ->
                  new Comparison(
                      any.first(),
                      any.second(),
                      any.level(),
                      any.metric(),
                      subjects,
                      mean.mean(),
                      mean.p(),
                      adjusted));
    }

    String title() {
      return any().first().title() + " against " + any().second().pipeline();
    }

    /** What the difference in AUC shows. */
    String sentence() {
      long ahead = byCohort.values().stream().filter(pair -> pair.difference().value() > 0).count();
      String count =
          Text.format(
              "%s: the first has the higher AUC in %d of %d cohorts. ",
              title(), ahead, byCohort.size());
      return count
          + mean()
              .map(
                  mean ->
                      "Across them the difference is "
                          + mean.difference().signed()
                          + ": "
                          + Verdict.verdict(mean)
                          + ".")
              .orElse("One cohort gives no estimate across cohorts.");
    }
  }

  ReportContent first() {
    return studies.values().iterator().next();
  }

  /** The protocol that the first study leads with. */
  String protocol() {
    return first().statistics().headline().trial().protocol();
  }

  List<Pooled> pooled() {
    Map<List<String>, Map<String, Comparison>> groups = new LinkedHashMap<>();
    studies.forEach(
        (cohort, study) -> {
          for (Comparison pair : study.statistics().comparisons()) {
            List<String> key = List.of(pair.first().title(), pair.second().title(), family(pair));
            if (Double.isFinite(pair.difference().high() - pair.difference().low())) {
              groups.computeIfAbsent(key, absent -> new LinkedHashMap<>()).put(cohort, pair);
            }
          }
        });
    List<Pooled> plain =
        groups.values().stream()
            .map(
                own ->
                    new Pooled(
                        own,
                        own.size() < 2
                            ? null
                            : RandomEffects.of(
                                own.values().stream().map(Comparison::difference).toList()),
                        Double.NaN))
            .toList();
    return plain.stream().map(each -> corrected(each, plain)).toList();
  }

  /** The differences in AUC under the leading protocol. */
  List<Pooled> leading() {
    return pooled().stream()
        .filter(
            each ->
                each.any().metric() == Metric.AUC
                    && each.any().first().protocol().equals(protocol()))
        .toList();
  }

  /**
   * A header and a row a trial: its AUC in each cohort under the leading protocol, and their plain
   * mean.
   */
  List<List<String>> aucTable() {
    Map<String, Map<String, Estimate>> byTrial = new LinkedHashMap<>();
    studies.forEach(
        (cohort, study) ->
            study.statistics().quoted().stream()
                .filter(result -> result.trial().protocol().equals(protocol()))
                .forEach(
                    result ->
                        byTrial
                            .computeIfAbsent(result.trial().title(), title -> new HashMap<>())
                            .put(cohort, result.auc())));
    List<List<String>> rows = new ArrayList<>();
    rows.add(row("Pipeline", studies.keySet().stream(), "Mean"));
    byTrial.forEach(
        (title, aucs) -> {
          List<Estimate> own =
              studies.keySet().stream()
                  .map(cohort -> aucs.getOrDefault(cohort, Estimate.UNKNOWN))
                  .toList();
          double mean = own.stream().mapToDouble(Estimate::value).average().orElseThrow();
          rows.add(
              row(title, own.stream().map(Estimate::fraction), Estimate.bare(mean).fraction()));
        });
    return rows;
  }

  String caption() {
    Trial lead = first().statistics().headline().trial();
    return "AUC under "
        + protocol()
        + (lead.unseen() ? ", on unseen subjects" : ", which flatters, as " + lead.warning());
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
    leading().forEach(each -> lines.add(each.sentence()));
    return lines;
  }

  private static List<String> row(String first, Stream<String> middle, String last) {
    return Stream.concat(Stream.concat(Stream.of(first), middle), Stream.of(last)).toList();
  }

  private static String family(Comparison pair) {
    return pair.first().protocol() + " " + pair.metric().key();
  }

  private static Pooled corrected(Pooled one, List<Pooled> all) {
    double[] family =
        all.stream()
            .filter(each -> family(each.any()).equals(family(one.any())))
            .flatMap(each -> each.mean().stream())
            .mapToDouble(Comparison::p)
            .toArray();
    return new Pooled(
        one.byCohort,
        one.across,
        one.mean().map(mean -> Comparison.holm(mean.p(), family)).orElse(Double.NaN));
  }
}
