package org.topofm.input.recording;

/** The samples {@code from} to {@code to - 1}. */
public record Span(int from, int to) {
  /** The samples that an annotation touches, by seconds from the start; at least one. */
  public static Span ofSeconds(double onset, double duration, double rate) {
    int from = (int) Math.floor(onset * rate + 0.01);
    return new Span(from, (int) Math.max(from + 1.0, Math.ceil((onset + duration) * rate - 0.01)));
  }

  public boolean overlaps(double start, double end) {
    return from < end && start < to;
  }
}
