package org.topofm.input.recording;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** Makes trials of the time that no chosen event covers. */
record Unmarked(Header header, Clock clock, Window window) {
  /**
   * A trial for each unbroken stretch outside the events and their windows or, with a window, as
   * many as fit in each.
   */
  List<Trials.Trial> outside(List<Trials.Trial> marked, String label) {
    double rate = header.rate();
    BitSet free = new BitSet();
    free.set(0, header.samples());
    for (Trials.Trial trial : marked) {
      for (Span span :
          List.of(
              clock.place(trial.event()).span(Window.NONE, rate),
              trial.place().span(window, rate))) {
        free.clear(Math.max(0, span.from()), Math.max(0, span.to()));
      }
    }
    List<Trials.Trial> trials = new ArrayList<>();
    int[] edges = header.edges();
    for (int run = 1; run < edges.length; run++) {
      for (int from = free.nextSetBit(edges[run - 1]); from >= 0 && from < edges[run]; ) {
        int to = Math.min(edges[run], free.nextClearBit(from));
        int length =
            window.given()
                ? (int) Math.max(1, Math.rint((window.to() - window.from()) * rate))
                : to - from;
        for (int at = from; at <= to - length; at += length) {
          Event event = clock.timed(new Event(EventChoice.UNMARKED, at / rate, length / rate));
          double lead = Math.rint(window.from() * rate) / rate;
          trials.add(
              new Trials.Trial(
                  label,
                  event.at(event.onset() - lead, event.duration()),
                  new Place(at / rate - lead, length / rate)));
        }
        from = free.nextSetBit(to);
      }
    }
    return trials;
  }
}
