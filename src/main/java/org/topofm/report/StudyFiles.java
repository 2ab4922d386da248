package org.topofm.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.topofm.core.BadInputException;
import org.topofm.core.Text;
import org.topofm.core.io.AtomicFile;
import org.topofm.core.io.Csv;
import org.topofm.core.io.Json;
import org.topofm.core.io.TextFiles;
import org.topofm.evaluate.Comparison;
import org.topofm.evaluate.Metric;
import org.topofm.evaluate.Prediction;
import org.topofm.evaluate.Trial;
import org.topofm.evaluate.TrialMetrics;
import org.topofm.evaluate.TrialPredictions;
import org.topofm.learn.Model;

/** The tables of a study's folder. */
public final class StudyFiles {
  private static final String PREDICTIONS = "predictions.csv";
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
      ReportContent findings,
      List<TrialPredictions> outcomes,
      List<TrialPredictions> controls) {
    Csv.write(
        folder.resolve("results.csv"),
        RESULT_COLUMNS,
        findings.results().stream().map(StudyFiles::row));
    Csv.write(
        folder.resolve("repeats.csv"),
        "pipeline,classifier,protocol,level,repeat," + String.join(",", METRICS),
        findings.results().stream()
            .flatMap(
                result ->
                    IntStream.range(0, result.repeats().size())
                        .mapToObj(
                            r ->
                                Csv.row(
                                    names(result.trial()),
                                    List.of(result.level().key(), r),
                                    Arrays.stream(result.repeats().get(r))
                                        .mapToObj(StudyFiles::rounded)
                                        .toList()))));
    Csv.write(
        folder.resolve("controls.csv"),
        "control,doubt,finding," + RESULT_COLUMNS,
        findings.controls().stream()
            .flatMap(
                control ->
                    (control.results().isEmpty()
                            ? Stream.of(
                                Collections.nCopies(Text.split(RESULT_COLUMNS, ",").size(), ""))
                            : control.results().stream().map(StudyFiles::row))
                        .map(
                            row ->
                                Csv.row(
                                    List.of(control.name(), control.doubt(), control.finding()),
                                    row))));
    writeComparisons(folder.resolve("comparisons.csv"), findings.comparisons());
    Csv.write(
        folder.resolve("importance.csv"),
        "pipeline,kind,name,fall",
        findings.importance().stream()
            .map(
                weight ->
                    List.of(
                        weight.pipeline(), weight.kind(), weight.name(), rounded(weight.fall()))));
    writePredictions(folder.resolve(PREDICTIONS), findings.classes(), outcomes);
    writePredictions(folder.resolve("control-predictions.csv"), findings.classes(), controls);
    AtomicFile.write(
        folder.resolve(ReportContent.FILE),
        out -> out.write(Json.compact(findings).getBytes(UTF_8)));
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

  /** The outcomes of a finished run, in the order of its results. */
  static List<TrialPredictions> outcomes(Path folder, ReportContent findings) {
    Map<List<String>, List<Prediction>> byTrial = new HashMap<>();
    Path file = folder.resolve(PREDICTIONS);
    try (CsvReader<CsvRecord> reader = CsvReader.builder().ofCsvRecord(TextFiles.open(file))) {
      reader.stream()
          .skip(1)
          .map(row -> row.getFields().stream().map(Csv::text).toList())
          .forEach(
              cells ->
                  byTrial
                      .computeIfAbsent(cells.subList(0, 3), key -> new ArrayList<>())
                      .add(
                          new Prediction(
                              Integer.parseInt(cells.get(3)),
                              Integer.parseInt(cells.get(4)),
                              cells.get(5),
                              cells.get(10),
                              Integer.parseInt(cells.get(6)),
                              Objects.checkIndex(
                                  findings.classes().indexOf(cells.get(7)),
                                  findings.classes().size()),
                              (findings.classes().size() == 2
                                      ? cells.subList(9, 10)
                                      : cells.subList(12, 12 + findings.classes().size()))
                                  .stream().mapToDouble(Double::parseDouble).toArray())));
      return findings.quoted().stream()
          .map(
              result ->
                  new TrialPredictions(
                      result.trial(), requireNonNull(byTrial.get(names(result.trial())))))
          .toList();
    } catch (IOException e) {
      throw BadInputException.unreadable(file, e);
    } catch (RuntimeException e) {
      throw new BadInputException(file, "the file is damaged or was edited", "run the study again");
    }
  }

  private static void writePredictions(
      Path file, List<String> classes, List<TrialPredictions> outcomes) {
    int positive = classes.size() - 1;
    List<String> header =
        new ArrayList<>(
            Text.split(
                "pipeline,classifier,protocol,repeat,fold,subject,segment,label,predicted,score,recording,probability",
                ","));
    if (classes.size() > 2) {
      classes.forEach(name -> header.add("score." + name));
    }
    Csv.write(
        file,
        header,
        outcomes.stream()
            .flatMap(
                outcome ->
                    outcome.predictions().stream()
                        .map(
                            each ->
                                Csv.row(
                                    names(outcome.trial()),
                                    List.of(
                                        each.repeat(),
                                        each.fold(),
                                        each.subject(),
                                        each.segment(),
                                        classes.get(each.label()),
                                        classes.get(Model.predicted(each.scores())),
                                        Model.score(each.scores(), positive),
                                        each.recording(),
                                        outcome.trial().calibrated()
                                            ? rounded(Model.probabilities(each.scores())[positive])
                                            : ""),
                                    classes.size() > 2
                                        ? Arrays.stream(each.scores()).boxed().toList()
                                        : List.of()))));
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

  private static List<String> names(Trial trial) {
    return List.of(trial.pipeline(), trial.classifier(), trial.protocol());
  }

  private static Double rounded(double value) {
    return Math.rint(value * 1e6) / 1e6 + 0.0;
  }
}
