package org.topofm.feature.signal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.topofm.input.recording.Header;
import org.topofm.input.recording.Span;
import org.topofm.input.recording.Trials;

/**
 * Where a recording's segments lie: back to back through each of its trials. None spans a gap or
 * leaves the crop.
 */
final class SegmentPlan {
  private final Header header;
  private final SignalOptions options;
  private final double rate;
  private final Resampler resampler;
  private final int[] edges;
  private final List<Segment> segments = new ArrayList<>();

  static List<Segment> of(Header header, SignalOptions options, Resampler resampler) {
    SegmentPlan plan = new SegmentPlan(header, options, resampler);
    IntStream.range(0, header.trials().all().size()).forEach(plan::addTrial);
    return plan.segments;
  }

  private SegmentPlan(Header header, SignalOptions options, Resampler resampler) {
    this.header = header;
    this.options = options;
    this.resampler = resampler;
    rate = options.rate(header.rate());
    edges = options.cleaning().crop().edges(header);
  }

  /**
   * A window has to lie whole in one run. An event's own duration gives what its runs hold of it.
   */
  private void addTrial(int number) {
    Trials trials = header.trials();
    Span span = trials.span(number, header.rate());
    double seconds = trials.seconds(number);
    boolean windowed = trials.window().given();
    for (Span run : runs(span)) {
      if (!windowed || (span.from() >= run.from() && span.to() <= run.to())) {
        long start = Math.round((span.from() - (double) run.from()) * rate / header.rate());
        long from = Math.max(0, start);
        long length = Math.min(outputs(run), start + Math.round(seconds * rate)) - from;
        cut(run, from, length, options.segmentOf(trials.window()), number);
      }
    }
  }

  /** The runs that a span touches. */
  private List<Span> runs(Span span) {
    int at = Arrays.binarySearch(edges, span.from());
    return IntStream.range(Math.max(0, at < 0 ? -at - 2 : at), edges.length - 1)
        .takeWhile(run -> edges[run] < span.to())
        .mapToObj(run -> new Span(edges[run], edges[run + 1]))
        .toList();
  }

  private long outputs(Span run) {
    return resampler.outputs(run.to() - run.from());
  }

  /** Cuts {@code available} samples into segments of some seconds, or takes them whole for 0. */
  private void cut(Span run, long from, long available, double seconds, int trial) {
    int length = (int) Math.max(1, seconds > 0 ? Math.round(seconds * rate) : available);
    long step = Math.max(1, Math.round(length * (1 - options.overlap())));
    for (long at = 0; at + length <= available; at += step) {
      long start = from + at;
      segments.add(
          new Segment(
              trial,
              new Span(sample(run, start), sample(run, start + length)),
              run,
              start,
              length));
    }
  }

  /** The recording's own sample at a resampled position in a run. */
  private int sample(Span run, long position) {
    return (int) (run.from() + Math.round(position * header.rate() / rate));
  }
}
