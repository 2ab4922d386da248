package org.topofm.model.design;

import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.topofm.feature.signal.Segment;
import org.topofm.input.cohort.Level;
import org.topofm.input.cohort.Traits;
import org.topofm.input.recording.Span;

/** Designs of resting recordings, for the tests of statistics. */
public final class Designs {
  private Designs() {}

  public static Member member(int number, int subject, String batch, int group, boolean external) {
    return new Member(
        number, "r" + number, "s" + subject, batch, Traits.NONE, group, number, external);
  }

  /** A row for each of the members, which have these labels. */
  public static Design of(List<String> classes, List<Member> members, int[] labels) {
    return Design.of(
        "test",
        classes,
        Level.SUBJECT,
        members.stream().map(each -> new Row(each, labels[each.number()])).toList());
  }

  /** Each recording cut into some segments, back to back. */
  public static Design cut(Design design, IntUnaryOperator count) {
    int[] counts = IntStream.range(0, design.size()).map(count).toArray();
    return design.segmented(
        m ->
            IntStream.range(0, counts[m])
                .mapToObj(s -> new Segment(0, new Span(s, s + 1), new Span(0, counts[m]), s, 1))
                .toList(),
        m -> IntStream.range(0, counts[m]));
  }
}
