package org.topofm.feature.signal;

import org.topofm.input.recording.Span;

/**
 * A few seconds of one trial, and one row of a table.
 *
 * @param trial the number of that trial in its recording
 * @param span the recording's own samples that it covers
 * @param run the unbroken run in which it lies, in those samples too
 * @param start in resampled samples from the start of that run, as {@code length} is
 */
public record Segment(int trial, Span span, Span run, long start, int length) {}
