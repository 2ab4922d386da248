package org.topofm.report;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.topofm.core.Text;
import org.topofm.core.io.Csv;
import org.topofm.evaluate.Comparison;
import org.topofm.evaluate.Metric;
import org.topofm.evaluate.Trial;
import org.topofm.evaluate.TrialMetrics;
import org.topofm.evaluate.TrialPredictions;

/** The tables of a study's folder. */
public final class StudyFiles {

  private static final List<String> METRICS = Stream.of(Metric.values()).map(Metric::key).toList();
  private static final String RESULT_COLUMNS =
      "pipeline,classifier,protocol,level,n,"
          + String.join(",", METRICS)
          + ","
          + METRICS.stream()
              .map(name -> name + "_low," + name + "_high")
              .collect(Collectors.joining(","))
          + ",repeats,accuracy_sd,auc_sd,weights,warning";

  private StudyFiles() {}

  public static void write(
      Path folder,
      ReportContent content,
      List<TrialPredictions> trials,
      List<TrialPredictions> controls) {
    Statistics statistics = content.statistics();
    List<TrialMetrics> results = statistics.results();
    Csv.write(folder.resolve("results.csv"), RESULT_COLUMNS, results.stream().map(StudyFiles::row));
    Csv.write(
        folder.resolve("repeats.csv"),
        "pipeline,classifier,protocol,level,repeat," + String.join(",", METRICS),
        results.stream().flatMap(StudyFiles::repeats));
    Csv.write(
        folder.resolve("controls.csv"),
        "control,doubt,finding," + RESULT_COLUMNS,
        statistics.controls().stream().flatMap(StudyFiles::rows));
    writeComparisons(folder.resolve("comparisons.csv"), statistics.comparisons());
    Csv.write(
        folder.resolve("importance.csv"),
        "pipeline,kind,name,fall",
        content.views().importance().stream()
            .map(each -> List.of(each.pipeline(), each.kind(), each.name(), rounded(each.fall()))));
    PredictionsFile.write(folder.resolve(PredictionsFile.NAME), content.classes(), trials);
    PredictionsFile.write(folder.resolve("control-predictions.csv"), content.classes(), controls);
    ReportFile.write(folder, content);
  }

  private static Stream<List<?>> repeats(TrialMetrics result) {
    List<List<?>> rows = new ArrayList<>();
    for (double[] repeat : result.repeats()) {
      List<Double> values = Arrays.stream(repeat).mapToObj(StudyFiles::rounded).toList();
      rows.add(Csv.row(names(result.trial()), List.of(result.level().key(), rows.size()), values));
    }
    return rows.stream();
  }

  private static Stream<List<?>> rows(ControlFinding control) {
    List<?> start = List.of(control.name(), control.doubt(), control.finding());
    List<?> blank = Collections.nCopies(Text.split(RESULT_COLUMNS, ",").size(), "");
    return control.results().isEmpty()
        ? Stream.of(Csv.row(start, blank))
        : control.results().stream().map(result -> Csv.row(start, row(result)));
  }

  public static void writeComparisons(Path file, List<Comparison> comparisons) {
    Csv.write(
        file,
        "first,second,classifier,protocol,level,metric,subjects,difference,low,high,p,p_holm,verdict",
        comparisons.stream()
            .map(
                pair ->
                    List.of(
                        pair.first().pipeline(),
                        pair.second().pipeline(),
                        pair.first().classifier(),
                        pair.first().protocol(),
                        pair.level().key(),
                        pair.metric().key(),
                        pair.subjects(),
                        rounded(pair.difference().value()),
                        rounded(pair.difference().low()),
                        rounded(pair.difference().high()),
                        rounded(pair.p()),
                        rounded(pair.adjusted()),
                        pair.verdict())));
  }

  private static List<?> row(TrialMetrics result) {
    return Csv.row(
        names(result.trial()),
        List.of(result.level().key(), result.n()),
        result.metrics().stream().map(metric -> rounded(metric.value())).toList(),
        result.metrics().stream()
            .flatMap(metric -> Stream.of(rounded(metric.low()), rounded(metric.high())))
            .toList(),
        List.of(
            result.repeats().size(),
            rounded(result.spread(Metric.ACCURACY)),
            rounded(result.spread(Metric.AUC)),
            result.trial().weights(),
            result.trial().warning()));
  }

  static List<String> names(Trial trial) {
    return List.of(trial.pipeline(), trial.classifier(), trial.protocol());
  }

  static Double rounded(double value) {
    return Math.rint(value * 1e6) / 1e6 + 0.0;
  }
}
