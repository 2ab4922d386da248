package org.topofm.report;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.topofm.core.Text;
import org.topofm.evaluate.Comparison;
import org.topofm.evaluate.Metric;
import org.topofm.evaluate.Trial;
import org.topofm.learn.Model;
import org.topofm.network.weights.Weights;

/** The page's tables, as text for the template. */
final class ReportTables {
  private ReportTables() {}

  /** One table for each protocol. */
  private static List<Map<String, Object>> results(ReportContent findings) {
    List<Map<String, Object>> results = new ArrayList<>();
    findings.quoted().stream()
        .collect(
            Collectors.groupingBy(
                result -> result.trial().protocol(), LinkedHashMap::new, Collectors.toList()))
        .forEach(
            (protocol, rows) -> {
              Trial first = rows.get(0).trial();
              results.add(
                  table(
                      protocol
                          + (first.unseen()
                              ? ": unseen subjects"
                              : ": "
                                  + first.level().key()
                                  + "s. These scores flatter, as "
                                  + first.warning()),
                      List.of(
                          "Pipeline",
                          "n",
                          "Accuracy",
                          "Sensitivity",
                          "Specificity",
                          "AUC",
                          "AUC spread"),
                      rows.stream()
                          .map(
                              result ->
                                  List.of(
                                      result.trial().title(),
                                      String.valueOf(result.n()),
                                      result.accuracy().percent(),
                                      result.get(Metric.SENSITIVITY).percent(),
                                      result.get(Metric.SPECIFICITY).percent(),
                                      result.auc().fraction(),
                                      result.repeats().size() > 1
                                          ? Text.format(
                                              "%.3f over %d repeats",
                                              result.spread(Metric.AUC), result.repeats().size())
                                          : "one repeat"))));
            });
    return results;
  }

  static Map<String, Object> of(ReportContent findings) {
    List<Comparison> pairs =
        findings.comparisons().stream()
            .filter(
                pair ->
                    pair.metric() == Metric.AUC
                        && pair.first().protocol().equals(findings.headline().trial().protocol()))
            .toList();
    List<String> classes = findings.classes();
    return Map.of(
        "results",
        results(findings),
        "comparisons",
        pairs.isEmpty()
            ? List.of()
            : List.of(
                table(
                    "On the same folds of "
                        + pairs.get(0).first().protocol()
                        + ". comparisons.csv has accuracy and the other protocols.",
                    List.of("First", "Second", "AUC, first less second", "Corrected p", "Verdict"),
                    pairs.stream()
                        .map(
                            pair ->
                                List.of(
                                    pair.first().title(),
                                    pair.second().pipeline(),
                                    pair.difference().signed(),
                                    pair.adjusted() < 0.001
                                        ? "below 0.001"
                                        : Text.format("%.3f", pair.adjusted()),
                                    Verdict.verdict(pair))))),
        "controls",
        table(
            "Checks on " + findings.headline().trial().title(),
            List.of("Control", "Doubt", "Finding"),
            findings.controls().stream()
                .map(
                    control ->
                        List.of(
                            control.name(), control.doubt() ? "yes" : "no", control.finding()))),
        "subjects",
        table(
            "First repeat",
            List.of("Subject", "Class", "Predicted", "Score"),
            findings.scores().get(0).subjects().stream()
                .map(
                    subject ->
                        List.of(
                            subject.subject(),
                            classes.get(subject.label()),
                            classes.get(Model.predicted(subject.scores())),
                            Text.format(
                                "%+.3f", Model.score(subject.scores(), classes.size() - 1))))),
        "positive",
        classes.get(classes.size() - 1),
        "untrained",
        findings.provenance().contains(new ReportContent.Fact("weights", Weights.UNTRAINED))
            && findings.banner().isEmpty());
  }

  /** Each cell carries its column's name, which a narrow screen shows in place of the header. */
  private static Map<String, Object> table(
      String caption, List<String> columns, Stream<List<String>> rows) {
    return Map.of(
        "caption",
        caption,
        "columns",
        columns,
        "rows",
        rows.map(
                row ->
                    Map.of(
                        "cells",
                        IntStream.range(0, row.size())
                            .mapToObj(c -> new ReportContent.Fact(columns.get(c), row.get(c)))
                            .toList()))
            .toList());
  }
}
