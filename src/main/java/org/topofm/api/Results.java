package org.topofm.api;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.topofm.feature.signal.Segmenter;
import org.topofm.feature.signal.SignalOptions;
import org.topofm.input.cohort.CohortEntry;
import org.topofm.input.cohort.RecordingId;
import org.topofm.input.recording.Event;
import org.topofm.input.recording.Trials;
import org.topofm.model.evaluate.Estimate;
import org.topofm.model.evaluate.Evaluation;
import org.topofm.model.evaluate.Result;
import org.topofm.table.export.Exporter;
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
        evaluation.protocol(),
        result.level().key(),
        result.accuracy().value(),
        auc.value(),
        auc.low(),
        auc.high());
  }

  static SegmentTable table(
      Exporter exporter, List<String> columns, Function<RecordingFeatures, double[][]> values) {
    Function<CohortEntry, List<SegmentTable.Row>> rowsOf =
        entry -> {
          RecordingFeatures extracted = exporter.extractor().extract(entry, steps -> {});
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
    return new SegmentTable(columns, all.stream().flatMap(List::stream).toList());
  }

  static List<SegmentEvent> events(EegData data, SignalOptions signal) {
    List<SegmentEvent> all = new ArrayList<>();
    for (CohortEntry entry : data.data().entries()) {
      Trials trials = entry.header().trials();
      int[] trialOf = new Segmenter(entry.header(), data.channels().size(), signal).trials();
      for (int segment = 0; trials.any() && segment < trialOf.length; segment++) {
        Event event = trials.get(trialOf[segment]).event();
        all.add(new SegmentEvent(entry.id().name(), segment, event.name(), event.onset()));
      }
    }
    return List.copyOf(all);
  }
}
