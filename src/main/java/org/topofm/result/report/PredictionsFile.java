package org.topofm.result.report;

import static java.util.Objects.requireNonNull;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.topofm.core.BadInputException;
import org.topofm.core.Text;
import org.topofm.core.io.Csv;
import org.topofm.core.io.TextFiles;
import org.topofm.core.math.Floats;
import org.topofm.input.cohort.Level;
import org.topofm.input.recording.Event;
import org.topofm.model.evaluate.Evaluation;
import org.topofm.model.evaluate.Prediction;
import org.topofm.model.evaluate.Predictions;
import org.topofm.model.evaluate.Result;
import org.topofm.model.learn.classifier.Model;

/** A table with a row for each held-out segment of each evaluation. */
final class PredictionsFile {
  static final String NAME = "predictions.csv";
  private static final List<String> COLUMNS =
      Text.split(
          "pipeline classifier protocol repeat fold subject segment label predicted score recording"
              + " probability",
          " ");

  private PredictionsFile() {}

  static void write(Path file, List<String> classes, List<Predictions> evaluations) {
    Stream<List<?>> rows =
        evaluations.stream()
            .flatMap(
                all ->
                    all.predictions().stream().map(each -> row(all.evaluation(), each, classes)));
    boolean trials = evaluations.stream().anyMatch(each -> each.evaluation().unit() == Level.TRIAL);
    List<String> scores =
        classes.size() > 2 ? classes.stream().map(name -> "score." + name).toList() : List.of();
    Csv.write(
        file,
        Csv.row(COLUMNS, scores, List.of("batch"), trials ? List.of("trial", "onset") : List.of()),
        rows);
  }

  private static List<?> row(Evaluation evaluation, Prediction each, List<String> classes) {
    double[] scores = each.scores();
    int positive = classes.size() - 1;
    return Csv.row(
        StudyFiles.names(evaluation),
        List.of(each.repeat(), each.fold(), each.subject(), each.segment()),
        List.of(classes.get(each.label()), classes.get(Model.predicted(scores))),
        List.of(Model.score(scores, positive), each.recording()),
        List.of(
            evaluation.calibrated() ? Floats.rounded(Model.probabilities(scores)[positive]) : ""),
        classes.size() > 2 ? Arrays.stream(scores).boxed().toList() : List.of(),
        List.of(each.batch()),
        evaluation.unit() == Level.TRIAL
            ? List.of(each.trial(), Event.seconds(each.onset()))
            : List.of());
  }

  /** The predictions of a finished run, in the order of its results, without their batches. */
  static List<Predictions> read(Path folder, ReportContent content) {
    Map<List<String>, List<Prediction>> byEvaluation = new HashMap<>();
    Path file = folder.resolve(NAME);

    try (CsvReader<NamedCsvRecord> reader =
        CsvReader.builder().ofNamedCsvRecord(TextFiles.open(file))) {
      for (NamedCsvRecord row : reader) {
        Prediction read = prediction(row, content.classes());
        List<String> names = row.getFields().subList(0, 3).stream().map(Csv::text).toList();
        byEvaluation.computeIfAbsent(names, key -> new ArrayList<>()).add(read);
      }
      return content.statistics().quoted().stream()
          .map(Result::evaluation)
          .map(
              evaluation ->
                  new Predictions(
                      evaluation, requireNonNull(byEvaluation.get(StudyFiles.names(evaluation)))))
          .toList();
    } catch (IOException e) {
      throw BadInputException.unreadable(file, e);
    } catch (RuntimeException e) {
      throw new BadInputException(file, "the file is damaged or was edited", "run the study again");
    }
  }

  private static Prediction prediction(NamedCsvRecord row, List<String> classes) {
    UnaryOperator<String> cell = column -> Csv.text(row.getField(column));
    List<String> scores =
        classes.size() == 2
            ? List.of(cell.apply("score"))
            : row.getFields().subList(COLUMNS.size(), COLUMNS.size() + classes.size());
    return new Prediction(
        Integer.parseInt(cell.apply("repeat")),
        Integer.parseInt(cell.apply("fold")),
        cell.apply("subject"),
        cell.apply("recording"),
        "",
        Integer.parseInt(cell.apply("segment")),
        Objects.checkIndex(classes.indexOf(cell.apply("label")), classes.size()),
        scores.stream().mapToDouble(Double::parseDouble).toArray(),
        Integer.parseInt(row.findField("trial").orElse("0")),
        Double.parseDouble(row.findField("onset").orElse("0")));
  }
}
