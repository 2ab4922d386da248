package org.topofm.evaluate;

import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.topofm.learn.Model;

/**
 * The scores of one held-out segment.
 *
 * @param scores as {@link org.topofm.learn.Model#scores} gives them
 */
public record Prediction(
    int repeat,
    int fold,
    String subject,
    String recording,
    int segment,
    int label,
    double[] scores) {
  /** Pairs a split's test rows with their scores. */
  public static List<Prediction> of(RowIndex rows, Split split, double[][] scores) {
    return IntStream.range(0, scores.length)
        .mapToObj(
            i -> {
              RowIndex.Row row = rows.rows().get(split.test()[i]);
              Roster.Person person = rows.person(split.test()[i]);
              return new Prediction(
                  split.repeat(),
                  split.fold(),
                  person.name(),
                  row.recording(),
                  row.segment(),
                  person.label(),
                  scores[i]);
            })
        .toList();
  }

  /** One prediction a subject, with the mean of its segments' scores, in the order of the names. */
  public static List<Prediction> bySubject(List<Prediction> segments) {
    return segments.stream()
        .collect(Collectors.groupingBy(Prediction::subject, TreeMap::new, Collectors.toList()))
        .values()
        .stream()
        .map(
            own -> {
              Prediction first = own.get(0);
              return new Prediction(
                  first.repeat,
                  first.fold,
                  first.subject,
                  "",
                  own.size(),
                  first.label,
                  Model.mean(own.stream().map(Prediction::scores).toList()));
            })
        .toList();
  }
}
