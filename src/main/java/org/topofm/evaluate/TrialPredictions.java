package org.topofm.evaluate;

import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Every held-out prediction of one trial. */
public record TrialPredictions(Trial trial, List<Prediction> predictions) {
  public static final String SUBJECT = "subject";
  public static final String SEGMENT = "segment";

  /** Each repeat's predictions, a subject or a segment each. */
  public List<List<Prediction>> repeats(String level) {
    return predictions.stream()
        .collect(Collectors.groupingBy(Prediction::repeat, TreeMap::new, Collectors.toList()))
        .values()
        .stream()
        .map(own -> level.equals(SUBJECT) ? Prediction.bySubject(own) : own)
        .toList();
  }

  public String level() {
    return trial.level();
  }
}
