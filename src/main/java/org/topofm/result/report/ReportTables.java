package org.topofm.result.report;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.topofm.core.Groups;
import org.topofm.core.Text;
import org.topofm.input.cohort.Level;
import org.topofm.model.evaluate.Comparison;
import org.topofm.model.evaluate.Estimate;
import org.topofm.model.evaluate.Evaluation;
import org.topofm.model.evaluate.Metric;
import org.topofm.model.evaluate.Prediction;
import org.topofm.model.evaluate.Predictions;
import org.topofm.model.evaluate.Result;
import org.topofm.model.learn.classifier.Model;
import org.topofm.network.weights.Weights;
import org.topofm.result.analysis.Statistics;

/** The page's tables, as text for the template. */
final class ReportTables {
  private static final int MOST_UNSORTED = 6;

  private ReportTables() {}

  static Map<String, Object> of(ReportContent content) {
    Statistics statistics = content.statistics();
    List<String> classes = content.classes();
    List<Comparison> pairs = statistics.aucPairs();
    Evaluation lead = statistics.lead();
    Map<String, Object> page = new HashMap<>();
    page.put(
        "results",
        Groups.inOrder(statistics.quoted(), result -> result.evaluation().protocol().name())
            .values()
            .stream()
            .map(ReportTables::results)
            .toList());
    page.put(
        "comparisons",
        pairs.isEmpty()
            ? List.of()
            : table(
                "On the same folds of "
                    + lead.protocol().name()
                    + ". A positive gap favours the first. comparisons.csv has accuracy and the"
                    + " other protocols.",
                List.of("First", "Second", "Gap in AUC", "Corrected p", "Verdict"),
                pairs.stream().map(ReportTables::comparison)));
    page.put(
        "controls",
        table(
            "Checks on " + lead.title(),
            List.of("Control", "Status", "Finding"),
            statistics.controls().stream()
                .map(each -> List.of(each.name(), each.status().key(), each.text()))));
    page.put(
        "batches",
        statistics.batches().isEmpty()
            ? List.of()
            : table(
                "Each batch, scored alone by a model that was trained on the others",
                List.of("Pipeline", "Batch", "n", "Balanced accuracy", "AUC"),
                statistics.batches().stream().map(ReportTables::batch)));
    page.put(
        "subjects",
        lead.unit() == Level.TRIAL
            ? table(
                "First repeat",
                List.of("Subject", "Trials", "Accuracy", "Balanced accuracy", "AUC"),
                Predictions.bySubject(statistics.scores().get(0).subjects()).stream()
                    .map(ReportTables::subject))
            : table(
                Charts.scoreName(classes) + ", in the first repeat",
                List.of("Subject", "Class", "Predicted", "Score"),
                statistics.scores().get(0).subjects().stream()
                    .map(each -> subject(each, classes))));
    page.put("positive", classes.size() == 2 ? classes.get(1) : "");
    page.put(
        "classPairs",
        statistics.classPairs().isEmpty() ? List.of() : classPairs(statistics, classes));
    page.put("untrained", untrained(content));
    return page;
  }

  /** Whether the page has yet to say that the network is the untrained one. */
  static boolean untrained(ReportContent content) {
    return content
            .notes()
            .provenance()
            .contains(new ReportContent.Fact("weights", Weights.UNTRAINED))
        && content.heading().banner().isEmpty();
  }

  private static Map<String, Object> classPairs(Statistics statistics, List<String> classes) {
    return table(
        "Each two classes alone, by "
            + statistics.lead().title()
            + ". class-pairs.csv has the other pipelines.",
        List.of("Classes", "n", "AUC"),
        statistics.classPairs().stream()
            .filter(pair -> pair.result().evaluation().equals(statistics.lead()))
            .map(
                pair ->
                    List.of(
                        classes.get(pair.first()) + " and " + classes.get(pair.second()),
                        String.valueOf(pair.result().n()),
                        pair.result().auc().fraction())));
  }

  /** The table of one protocol. */
  private static Map<String, Object> results(List<Result> rows) {
    Evaluation first = rows.get(0).evaluation();
    String flaw =
        first.level().key()
            + (first.protocol().ownModels()
                ? "s. These scores do not hold for new subjects, as "
                : "s. These scores flatter, as ")
            + first.warning();
    return table(
        first.protocol().name()
            + ": "
            + (first.protocol().unseen()
                ? (first.unit() == Level.TRIAL ? "trials of " : "") + "unseen subjects"
                : flaw),
        List.of(
            "Pipeline",
            "n",
            "Balanced accuracy",
            "Accuracy",
            "Sensitivity",
            "Specificity",
            "AUC",
            "AUC spread"),
        rows.stream().map(ReportTables::result));
  }

  private static List<String> result(Result result) {
    int repeats = result.repeats().size();
    return List.of(
        result.evaluation().title(),
        String.valueOf(result.n()),
        result.balanced().percent(),
        result.accuracy().percent(),
        result.get(Metric.SENSITIVITY).percent(),
        result.get(Metric.SPECIFICITY).percent(),
        result.auc().fraction(),
        repeats > 1
            ? Text.format("%.3f over %d repeats", result.spread(Metric.AUC), repeats)
            : "one repeat");
  }

  private static List<String> batch(Statistics.Batch batch) {
    Result result = batch.result();
    return List.of(
        result.evaluation().title(),
        batch.name(),
        String.valueOf(result.n()),
        result.balanced().percent(),
        result.auc().fraction());
  }

  private static List<String> comparison(Comparison pair) {
    return List.of(
        pair.first().title(),
        pair.second().pipeline(),
        pair.difference().signed(),
        pair.adjusted() < 0.001 ? "below 0.001" : Estimate.bare(pair.adjusted()).fraction(),
        Verdict.verdict(pair));
  }

  private static List<String> subject(Predictions.SubjectScore score) {
    return List.of(
        score.subject(),
        String.valueOf(score.trials()),
        Estimate.bare(score.accuracy()).percent(),
        Estimate.bare(score.balancedAccuracy()).percent(),
        Estimate.bare(score.auc()).fraction());
  }

  private static List<String> subject(Prediction subject, List<String> classes) {
    return List.of(
        subject.subject(),
        classes.get(subject.label()),
        classes.get(Model.predicted(subject.scores())),
        Text.format("%+.3f", Charts.score(subject)));
  }

  /** Each cell carries its column's name, which a narrow screen shows in place of the header. */
  static Map<String, Object> table(
      String caption, List<String> columns, Stream<List<String>> rows) {
    List<Map<String, Object>> named = new ArrayList<>();
    for (List<String> row : rows.toList()) {
      IntFunction<Object> cell = c -> new ReportContent.Fact(columns.get(c), row.get(c));
      named.add(Map.of("cells", IntStream.range(0, row.size()).mapToObj(cell).toList()));
    }
    return Map.of(
        "caption",
        caption,
        "columns",
        columns,
        "rows",
        named,
        "sortable",
        named.size() > MOST_UNSORTED);
  }
}
