package org.topofm.model.evaluate;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.topofm.core.Groups;
import org.topofm.model.design.Design;
import org.topofm.model.learn.classifier.Model;

/**
 * The scores of one held-out segment.
 *
 * @param scores as {@link org.topofm.model.learn.classifier.Model#scores} gives them
 * @param trial the number of its trial in the recording, or -1
 * @param onset that of the trial's event, in seconds
 */
public record Prediction(
    int repeat,
    int fold,
    String subject,
    String recording,
    String batch,
    int segment,
    int label,
    double[] scores,
    int trial,
    double onset) {
  /** A prediction of a recording that is studied whole. */
  public Prediction(
      int repeat,
      int fold,
      String subject,
      String recording,
      String batch,
      int segment,
      int label,
      double[] scores) {
    this(repeat, fold, subject, recording, batch, segment, label, scores, -1, 0);
  }

  /** Pairs a split's test rows with their scores. */
  public static List<Prediction> of(Design design, Split split, double[][] scores) {
    List<Prediction> all = new ArrayList<>();
    for (int i = 0; i < scores.length; i++) {
      Design.Member of = design.member(split.test()[i]);
      Design.Row row = design.rows().get(split.test()[i]);
      all.add(
          new Prediction(
              split.repeat(),
              split.fold(),
              of.subject(),
              of.recording(),
              of.batch(),
              row.segment(),
              row.label(),
              scores[i],
              row.trial(),
              row.onset()));
    }
    return all;
  }

  /**
   * One prediction for each trial or, without trials, for each subject and class, with the mean of
   * its segments' scores. A subject's trials are never joined, as that would take their classes.
   */
  public static List<Prediction> byUnit(List<Prediction> segments) {
    List<Prediction> means = new ArrayList<>();
    for (List<Prediction> ofSubject : Groups.sorted(segments, Prediction::subject).values()) {
      Collection<List<Prediction>> units =
          ofSubject.get(0).ofTrial()
              ? Groups.inOrder(ofSubject, each -> List.of(each.recording, each.trial)).values()
              : Groups.sorted(ofSubject, Prediction::label).values();
      units.forEach(unit -> means.add(unit.get(0).meanOf(unit)));
    }
    return means;
  }

  boolean ofTrial() {
    return trial >= 0;
  }

  private Prediction meanOf(List<Prediction> segments) {
    double[] mean = Model.mean(segments.stream().map(Prediction::scores).toList());
    return new Prediction(
        repeat,
        fold,
        subject,
        ofTrial() ? recording : "",
        batch,
        segments.size(),
        label,
        mean,
        trial,
        onset);
  }
}
