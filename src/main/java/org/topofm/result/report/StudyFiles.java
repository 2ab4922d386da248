package org.topofm.result.report;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.topofm.core.io.Csv;
import org.topofm.core.math.Floats;
import org.topofm.input.cohort.Level;
import org.topofm.model.evaluate.Comparison;
import org.topofm.model.evaluate.Evaluation;
import org.topofm.model.evaluate.Metric;
import org.topofm.model.evaluate.Prediction;
import org.topofm.model.evaluate.Predictions;
import org.topofm.model.evaluate.Result;
import org.topofm.result.analysis.ControlFinding;
import org.topofm.result.analysis.Statistics;
import org.topofm.result.fit.Importance;
import org.topofm.result.fit.TrainingSizes;

/** The tables of a study's folder. */
public final class StudyFiles {

  static final String COMPARISON_COLUMNS =
      "first,second,classifier,protocol,level,metric,subjects,difference,low,high,p,p_holm,verdict";

  private StudyFiles() {}

  /** What the fits give. */
  public static void writeFits(
      Path folder,
      List<String> classes,
      List<Predictions> evaluations,
      List<Importance.Entry> importance) {
    PredictionsFile.write(folder.resolve(PredictionsFile.NAME), classes, evaluations);
    if (evaluations.get(0).evaluation().unit() == Level.TRIAL) {
      Csv.write(
          folder.resolve(OutputFiles.SUBJECTS),
          "pipeline,classifier,protocol,repeat,subject,trials,accuracy,balanced_accuracy,auc",
          evaluations.stream().flatMap(StudyFiles::subjects));
    }
    Csv.write(
        folder.resolve("importance.csv"),
        "pipeline,kind,name,fall,error",
        importance.stream()
            .map(
                each ->
                    List.of(
                        each.pipeline(),
                        each.kind(),
                        each.name(),
                        Floats.rounded(each.importance()),
                        Floats.rounded(each.error()))));
  }

  /** The metrics and the comparisons. */
  public static void writeResults(Path folder, List<String> classes, Statistics statistics) {
    List<Result> results = statistics.results();
    Csv.write(
        folder.resolve("results.csv"),
        ResultColumns.header(classes),
        results.stream().map(ResultColumns::row));
    List<String> metrics = Stream.of(Metric.values()).map(Metric::key).toList();
    Csv.write(
        folder.resolve("repeats.csv"),
        Csv.row(List.of("pipeline", "classifier", "protocol", "level", "repeat"), metrics),
        results.stream().flatMap(StudyFiles::repeats));
    writeComparisons(folder.resolve("comparisons.csv"), statistics.comparisons());
    if (classes.size() > 2) {
      Csv.write(
          folder.resolve(OutputFiles.CLASS_PAIRS),
          "pipeline,classifier,protocol,level,first,second,n,auc,auc_low,auc_high",
          statistics.classPairs().stream().map(pair -> row(pair, classes)));
    }
  }

  private static List<?> row(Statistics.ClassPair pair, List<String> classes) {
    Result result = pair.result();
    return Csv.row(
        names(result.evaluation()),
        List.of(
            result.level().key(),
            classes.get(pair.first()),
            classes.get(pair.second()),
            result.n()),
        Stream.of(result.auc().value(), result.auc().low(), result.auc().high())
            .map(Floats::rounded)
            .toList());
  }

  /** The learning curve, if there is one. */
  public static void writeCurve(
      Path folder, List<String> classes, List<TrainingSizes.Point> curve) {
    if (!curve.isEmpty()) {
      Csv.write(
          folder.resolve(OutputFiles.CURVE),
          Csv.row(List.of("training_subjects"), ResultColumns.header(classes)),
          curve.stream()
              .map(point -> Csv.row(List.of(point.subjects()), ResultColumns.row(point.result()))));
    }
  }

  /** The controls' findings and predictions, and the held-out batches. */
  public static void writeControls(
      Path folder, List<String> classes, Statistics statistics, List<Predictions> evaluations) {
    List<?> columns = ResultColumns.header(classes);
    Csv.write(
        folder.resolve("controls.csv"),
        Csv.row(
            List.of("control", "doubt", "finding"),
            columns,
            List.of("status", "summary", "remedy", "fall")),
        statistics.controls().stream().flatMap(control -> rows(control, columns.size())));
    PredictionsFile.write(folder.resolve("control-predictions.csv"), classes, evaluations);
    Csv.write(
        folder.resolve("batches.csv"),
        Csv.row(List.of("batch"), columns),
        statistics.batches().stream()
            .map(each -> Csv.row(List.of(each.name()), ResultColumns.row(each.result()))));
  }

  /** The numbers behind the report. */
  public static void writeContent(Path folder, ReportContent content) {
    DifferencesReport.write(
        folder.resolve("differences.csv"), content.views().differences(), content.classes());
    QualityReport.writeTable(folder.resolve("quality.csv"), content.views().quality());
    ReportFile.write(folder, content);
  }

  private static Stream<List<?>> subjects(Predictions all) {
    List<List<?>> rows = new ArrayList<>();
    for (List<Prediction> repeat : all.repeats(Level.TRIAL)) {
      for (Predictions.SubjectScore each : Predictions.bySubject(repeat)) {
        rows.add(
            Csv.row(
                names(all.evaluation()),
                List.of(repeat.get(0).repeat(), each.subject(), each.trials()),
                Stream.of(each.accuracy(), each.balancedAccuracy(), each.auc())
                    .map(Floats::rounded)
                    .toList()));
      }
    }
    return rows.stream();
  }

  private static Stream<List<?>> repeats(Result result) {
    List<List<?>> rows = new ArrayList<>();
    for (double[] repeat : result.repeats()) {
      List<Double> values = Arrays.stream(repeat).mapToObj(Floats::rounded).toList();
      rows.add(
          Csv.row(names(result.evaluation()), List.of(result.level().key(), rows.size()), values));
    }
    return rows.stream();
  }

  private static Stream<List<?>> rows(ControlFinding control, int width) {
    List<?> start = List.of(control.name(), control.doubt(), control.text());
    ControlFinding.Doubt lead = control.lead();
    Stream<List<?>> results =
        control.results().isEmpty()
            ? Stream.of(Collections.nCopies(width, ""))
            : control.results().stream().map(ResultColumns::row);
    return results.map(
        cells ->
            Csv.row(
                start,
                cells,
                List.of(
                    control.status().key(),
                    lead.summary(),
                    lead.remedy(),
                    Floats.rounded(lead.fall()))));
  }

  public static void writeComparisons(Path file, List<Comparison> comparisons) {
    Csv.write(
        file,
        COMPARISON_COLUMNS + ",smallest_gap",
        comparisons.stream()
            .map(pair -> Csv.row(row(pair), List.of(Floats.rounded(pair.smallestGap())))));
  }

  static List<?> row(Comparison pair) {
    return List.of(
        pair.first().pipeline(),
        pair.second().pipeline(),
        pair.first().classifier(),
        pair.first().protocol().name(),
        pair.level().key(),
        pair.metric().key(),
        pair.subjects(),
        Floats.rounded(pair.difference().value()),
        Floats.rounded(pair.difference().low()),
        Floats.rounded(pair.difference().high()),
        Floats.rounded(pair.p()),
        Floats.rounded(pair.adjusted()),
        pair.verdict());
  }

  static List<String> names(Evaluation evaluation) {
    return List.of(evaluation.pipeline(), evaluation.classifier(), evaluation.protocol().name());
  }
}
