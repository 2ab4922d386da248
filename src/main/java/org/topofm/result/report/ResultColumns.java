package org.topofm.result.report;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.topofm.core.io.Csv;
import org.topofm.core.math.Floats;
import org.topofm.model.evaluate.Estimate;
import org.topofm.model.evaluate.Evaluation;
import org.topofm.model.evaluate.Metric;
import org.topofm.model.evaluate.Result;

/** The columns of an evaluation's metrics in a table. Those of the first release stay in front. */
final class ResultColumns {
  private static final List<Metric> ALL = List.of(Metric.values());
  private static final List<Metric> FIRST = ALL.subList(0, Metric.AUC.position() + 1);
  private static final List<Metric> LATER = ALL.subList(FIRST.size(), ALL.size());

  private ResultColumns() {}

  static List<?> header(List<String> classes) {
    List<String> recalls = new ArrayList<>();
    if (classes.size() > 2) {
      classes.forEach(name -> recalls.add("recall." + name));
    }
    return Csv.row(
        List.of("pipeline", "classifier", "protocol", "level", "n"),
        names(FIRST),
        List.of("repeats", "accuracy_sd", "auc_sd", "weights", "warning"),
        names(LATER),
        recalls);
  }

  static List<?> row(Result result) {
    Evaluation evaluation = result.evaluation();
    List<Estimate> recalls = result.recalls().size() > 2 ? result.recalls() : List.of();
    return Csv.row(
        StudyFiles.names(evaluation),
        List.of(result.level().key(), result.n()),
        values(result, FIRST),
        List.of(result.repeats().size()),
        Stream.of(Metric.ACCURACY, Metric.AUC).map(result::spread).map(Floats::rounded).toList(),
        List.of(evaluation.weights(), evaluation.warning()),
        values(result, LATER),
        recalls.stream().map(recall -> Floats.rounded(recall.value())).toList());
  }

  /** The metrics' values, and then the two ends of each one's interval. */
  private static List<String> names(List<Metric> metrics) {
    Stream<String> ends =
        metrics.stream().flatMap(each -> Stream.of(each.key() + "_low", each.key() + "_high"));
    return Stream.concat(metrics.stream().map(Metric::key), ends).toList();
  }

  private static List<Double> values(Result result, List<Metric> metrics) {
    List<Estimate> estimates = metrics.stream().map(result::get).toList();
    Stream<Double> ends = estimates.stream().flatMap(each -> Stream.of(each.low(), each.high()));
    return Stream.concat(estimates.stream().map(Estimate::value), ends)
        .map(Floats::rounded)
        .toList();
  }
}
