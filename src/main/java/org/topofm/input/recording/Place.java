package org.topofm.input.recording;

/**
 * Where an event lies among the stored samples: the seconds from the first, and how many it covers.
 */
public record Place(double start, double seconds) {
  /** Of a trial of which nothing was recorded. */
  public static final Place NOWHERE = new Place(Double.NEGATIVE_INFINITY, 0);

  /**
   * The samples of its window or, without one, its own. Start and window are rounded apart, as in
   * MNE-Python.
   */
  Span span(Window window, double rate) {
    double from = Math.rint(start * rate) + Math.rint(window.from() * rate);
    return new Span((int) from, (int) (from + Math.rint(seconds(window) * rate)));
  }

  double seconds(Window window) {
    return window.given() ? window.to() - window.from() : seconds;
  }
}
