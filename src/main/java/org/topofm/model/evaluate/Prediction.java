package org.topofm.model.evaluate;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import org.apache.commons.math3.util.MathArrays;
import org.topofm.core.Groups;
import org.topofm.input.cohort.Level;
import org.topofm.model.design.Design;
import org.topofm.model.design.Member;
import org.topofm.model.design.Row;
import org.topofm.model.learn.classifier.Model;

/**
 * The scores of one held-out segment.
 *
 * @param scores as {@link org.topofm.model.learn.classifier.Model#scores} gives them
 * @param trial the number of its trial in the recording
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

  /** Pairs a split's test rows with their scores. */
  public static List<Prediction> of(Design design, Split split, double[][] scores) {
    List<Prediction> all = new ArrayList<>();
    for (int i = 0; i < scores.length; i++) {
      Row row = design.rows().get(split.test()[i]);
      Member of = row.member();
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
              row.event().onset()));
    }
    return all;
  }

  /**
   * One prediction for each unit of a level, with the mean of its segments' scores. A subject who
   * is in several classes has one for each recording, since a mean by class would use the answer.
   */
  public static List<Prediction> by(Level level, List<Prediction> segments) {
    if (level == Level.SEGMENT) {
      return segments;
    }
    List<Prediction> means = new ArrayList<>();
    for (List<Prediction> ofSubject : Groups.sorted(segments, Prediction::subject).values()) {
      Collection<List<Prediction>> units =
          level == Level.TRIAL
              ? Groups.inOrder(ofSubject, each -> List.of(each.recording, each.trial)).values()
              : ofSubject.stream().allMatch(each -> each.label == ofSubject.get(0).label)
                  ? List.of(ofSubject)
                  : Groups.inOrder(
                          ofSubject.stream()
                              .sorted(Comparator.comparingInt(Prediction::label))
                              .toList(),
                          Prediction::recording)
                      .values();
      units.forEach(unit -> means.add(unit.get(0).meanOf(unit)));
    }
    return means;
  }

  /** The same with its scores multiplied by a positive factor. */
  public Prediction scaled(double factor) {
    return with(label, MathArrays.scale(factor, scores));
  }

  Prediction with(int otherLabel, double[] otherScores) {
    return new Prediction(
        repeat, fold, subject, recording, batch, segment, otherLabel, otherScores, trial, onset);
  }

  Prediction inFold(int other) {
    return new Prediction(
        repeat, other, subject, recording, batch, segment, label, scores, trial, onset);
  }

  private Prediction meanOf(List<Prediction> segments) {
    double[] mean = Model.mean(segments.stream().map(Prediction::scores).toList());
    return new Prediction(
        repeat, fold, subject, recording, batch, segments.size(), label, mean, trial, onset);
  }
}
