package org.topofm.model.design;

import org.topofm.input.cohort.Traits;
import org.topofm.input.recording.Event;
import org.topofm.input.recording.Span;

/**
 * One row of a table, in any study: some samples of one event of one recording, and their class. A
 * resting recording has one event, which spans it.
 *
 * @param trial the number of that event among the recording's
 * @param segment its number among the recording's segments
 */
public record Row(Member member, int trial, Event event, int segment, Span span, int label) {
  /** A whole recording. */
  public Row(Member member, int label) {
    this(member, 0, Event.WHOLE, 0, new Span(0, Integer.MAX_VALUE), label);
  }

  /** What is known of it besides its signal. */
  public Traits facts() {
    return member.covariates().at(event);
  }

  /** A part of the same trial. */
  Row at(int otherSegment, Span otherSpan) {
    return new Row(member, trial, event, otherSegment, otherSpan, label);
  }

  Row labelled(int other) {
    return new Row(member, trial, event, segment, span, other);
  }
}
