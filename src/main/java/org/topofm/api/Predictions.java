package org.topofm.api;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.topofm.study.bundle.Predictor;

/** A bundle's scores of some recordings, as the records of the public API. */
record Predictions(
    List<String> classes, Predictor predictor, List<Predictor.RecordingScores> scores) {
  List<SubjectPrediction> bySubject() {
    return predictor.bySubject(scores).stream()
        .map(
            each ->
                new SubjectPrediction(
                    each.subject(),
                    each.predicted(),
                    shares(each),
                    each.segments(),
                    each.warning()))
        .toList();
  }

  List<TrialPrediction> byTrial() {
    return predictor.byTrial(scores).stream()
        .map(
            each ->
                new TrialPrediction(
                    each.decision().subject(),
                    each.recording(),
                    each.event().name(),
                    each.event().onset(),
                    each.decision().predicted(),
                    shares(each.decision()),
                    each.decision().warning()))
        .toList();
  }

  private Map<String, Double> shares(Predictor.Decision decision) {
    Map<String, Double> shares = new HashMap<>();
    classes.forEach(name -> shares.put(name, decision.probabilities()[shares.size()]));
    return Map.copyOf(shares);
  }
}
