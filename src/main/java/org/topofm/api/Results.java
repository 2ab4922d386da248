package org.topofm.api;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.topofm.feature.signal.Segment;
import org.topofm.feature.signal.Segmenter;
import org.topofm.feature.signal.SignalOptions;
import org.topofm.input.cohort.CohortEntry;
import org.topofm.input.cohort.RecordingId;
import org.topofm.input.recording.Event;
import org.topofm.model.evaluate.Estimate;
import org.topofm.model.evaluate.Evaluation;
import org.topofm.model.evaluate.Result;
import org.topofm.study.bundle.Predictor;
import org.topofm.table.export.Exporter;
import org.topofm.table.export.Findings;
import org.topofm.table.extract.RecordingFeatures;

/** Turns the internal results of exports and studies into the records of the public API. */
final class Results {
  private Results() {}

  static StudyScore score(Result result) {
    Evaluation evaluation = result.evaluation();
    Estimate auc = result.auc();
    return new StudyScore(
        evaluation.pipeline(),
        evaluation.classifier(),
        evaluation.protocol().name(),
        result.level().key(),
        result.accuracy().value(),
        auc.value(),
        auc.low(),
        auc.high(),
        result.balanced().value());
  }

  static SegmentTable table(
      Exporter exporter, List<String> columns, Function<RecordingFeatures, double[][]> values) {
    Findings findings = new Findings(exporter);
    Function<CohortEntry, List<SegmentTable.Row>> rowsOf =
        entry -> {
          RecordingFeatures extracted = findings.extract(entry, steps -> {});
          RecordingId id = entry.id();
          List<SegmentTable.Row> rows = new ArrayList<>();
          for (double[] row : values.apply(extracted)) {
            int segment = extracted.kept()[rows.size()];
            rows.add(
                new SegmentTable.Row(
                    id.subject(), extracted.label(segment), id.name(), segment, row));
          }
          return rows;
        };
    List<List<SegmentTable.Row>> all = exporter.extractor().map(exporter.entries(), rowsOf);
    findings.tell(all.stream().mapToLong(List::size).sum());
    return new SegmentTable(columns, all.stream().flatMap(List::stream).toList());
  }

  static List<SegmentEvent> events(CohortEntry entry, SignalOptions signal) {
    List<SegmentEvent> all = new ArrayList<>();
    for (Segment segment : new Segmenter(entry.header(), 1, signal).segments()) {
      Event event = entry.header().trials().get(segment.trial()).event();
      all.add(new SegmentEvent(entry.id().name(), all.size(), event.name(), event.onset()));
    }
    return all.stream().filter(each -> !each.event().isEmpty()).toList();
  }

  static SubjectPrediction ofSubject(Predictor.Decision each, Map<String, Double> shares) {
    return new SubjectPrediction(
        each.entry().id().subject(), each.predicted(), shares, each.segments(), each.warning());
  }

  static TrialPrediction ofTrial(Predictor.Decision each, Map<String, Double> shares) {
    RecordingId id = each.entry().id();
    return new TrialPrediction(
        id.subject(),
        id.name(),
        each.event().name(),
        each.event().onset(),
        each.predicted(),
        shares,
        each.warning());
  }

  static Map<String, Double> shares(Predictor.Decision each, List<String> classes) {
    return classes.stream()
        .collect(
            Collectors.toUnmodifiableMap(
                name -> name, name -> each.probabilities()[classes.indexOf(name)]));
  }
}
