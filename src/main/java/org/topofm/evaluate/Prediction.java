package org.topofm.evaluate;

import java.util.ArrayList;
import java.util.List;
import org.topofm.core.Groups;
import org.topofm.design.Design;
import org.topofm.learn.classifier.Model;

/**
 * The scores of one held-out segment.
 *
 * @param scores as {@link org.topofm.learn.classifier.Model#scores} gives them
 */
public record Prediction(
    int repeat,
    int fold,
    String subject,
    String recording,
    String batch,
    int segment,
    int label,
    double[] scores) {
  /** Pairs a split's test rows with their scores. */
  public static List<Prediction> of(Design design, Split split, double[][] scores) {
    List<Prediction> all = new ArrayList<>();
    for (int i = 0; i < scores.length; i++) {
      Design.Member of = design.member(split.test()[i]);
      int segment = design.rows().get(split.test()[i]).segment();
      all.add(
          new Prediction(
              split.repeat(),
              split.fold(),
              of.subject(),
              of.recording(),
              of.batch(),
              segment,
              design.label(split.test()[i]),
              scores[i]));
    }
    return all;
  }

  /** One prediction for each subject and class, with the mean of its segments' scores. */
  public static List<Prediction> bySubject(List<Prediction> segments) {
    List<Prediction> means = new ArrayList<>();
    for (List<Prediction> ofSubject : Groups.sorted(segments, Prediction::subject).values()) {
      Groups.sorted(ofSubject, Prediction::label)
          .values()
          .forEach(part -> means.add(part.get(0).meanOf(part)));
    }
    return means;
  }

  private Prediction meanOf(List<Prediction> segments) {
    double[] mean = Model.mean(segments.stream().map(Prediction::scores).toList());
    return new Prediction(repeat, fold, subject, "", batch, segments.size(), label, mean);
  }
}
