package org.topofm.api;

/**
 * The event behind the row of a {@link SegmentTable} that has this recording and segment.
 *
 * @param onset in seconds from the start of the recording
 */
public record SegmentEvent(String recording, int segment, String event, double onset) {}
