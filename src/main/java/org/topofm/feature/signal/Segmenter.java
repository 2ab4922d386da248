package org.topofm.feature.signal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.topofm.core.BadInputException;
import org.topofm.core.Text;
import org.topofm.core.math.Indices;
import org.topofm.input.recording.Header;
import org.topofm.input.recording.Recording;
import org.topofm.input.recording.Span;
import org.topofm.input.recording.Trials;

/**
 * Filters a recording and cuts it into the segments of its {@link SegmentPlan}. A long run is taken
 * in blocks with margins in which the filters settle, so memory does not grow with its length.
 */
public final class Segmenter {
  private static final int BLOCK_VALUES = 1 << 22;
  private static final int LOW_PASS_ORDER = 8;

  /** The least seconds on each side of a block, and of a segment that is filtered alone. */
  private static final int MARGIN = 60;

  private static final int MARGIN_ALONE = 5;

  private final Header header;
  private final SignalOptions options;
  private final double rate;
  private final Resampler resampler;
  private final int margin;
  private final List<Segment> segments;

  /** Consecutive segments of one run and one length. */
  private final List<List<Segment>> blocks = new ArrayList<>();

  public Segmenter(Header header, int channels, SignalOptions options) {
    this(header, channels, options, BLOCK_VALUES);
  }

  Segmenter(Header header, int channels, SignalOptions options, int blockValues) {
    this.header = header;
    this.options = options;
    this.rate = options.rate(header.rate());
    this.resampler = new Resampler(header.rate(), rate);
    margin = margin(MARGIN);
    segments = SegmentPlan.of(header, options, resampler);
    long reach = Math.max(2L * margin, blockValues / channels);
    for (int from = 0, to = 1; from < segments.size(); to++) {
      if (to == segments.size() || !joins(from, to, reach)) {
        blocks.add(segments.subList(from, to));
        from = to;
      }
    }
  }

  private Segmenter(Segmenter all, int most) {
    header = all.header;
    options = all.options;
    rate = all.rate;
    resampler = all.resampler;
    margin = margin(MARGIN_ALONE);
    segments = Indices.evenly(all.segments, most);
    segments.forEach(each -> blocks.add(List.of(each)));
  }

  /** A segmenter of at most this many of the segments, evenly spread, which filters each alone. */
  public Segmenter sample(int most) {
    return new Segmenter(this, most);
  }

  private int margin(int seconds) {
    return (int)
        (rate * Math.max(seconds, options.low() > 0 ? 4 * options.order() / options.low() : 0));
  }

  /**
   * Whether the segment {@code next}, and the step to one more, fit the block that starts at {@code
   * first}.
   */
  private boolean joins(int first, int next, long reach) {
    Segment head = segments.get(first);
    Segment added = segments.get(next);
    long step = added.start() - segments.get(next - 1).start();
    return added.run().equals(head.run())
        && added.length() == head.length()
        && added.start() + step - head.start() <= reach;
  }

  /** Refuses settings that this recording cannot meet, without reading it. */
  public void check(String source) {
    double lowest = Math.min(rate, header.rate());
    Filter.requireBelowNyquist(
        source,
        "the band's upper edge",
        options.highAt(header.rate()),
        lowest,
        "lower it with --band or the config's signal.band, or check --rate");
    if (options.resample() == 0) {
      Filter.requireBelowNyquist(source, "the notch", options.notch(), rate, "remove the notch");
    }
    Filter.requireBelowNyquist(
        source, "the low-pass", options.lowPass(), rate, "lower or remove it");
    if (segments.isEmpty()) {
      throw tooShort(source);
    }
  }

  /** Why there is no segment: the trials are too short, the runs are, or no trial lies in a run. */
  private BadInputException tooShort(String source) {
    Trials trials = header.trials();
    double trial =
        IntStream.range(0, trials.all().size()).mapToDouble(trials::seconds).max().orElseThrow();
    double segment = options.segmentOf(trials.window());
    if (trial == 0 || trial < segment) {
      return new BadInputException(
          source,
          "its events last " + Text.number(trial) + " s at most, which holds no segment",
          "pass --window, such as 0:2, or use shorter segments");
    }
    Crop crop = options.cleaning().crop();
    int[] edges = crop.edges(header);
    double run =
        IntStream.range(1, edges.length).map(i -> edges[i] - edges[i - 1]).max().orElse(0)
            / header.rate();
    return run > segment
        ? new BadInputException(
            source,
            "none of its trials lies whole within an unbroken run of its samples",
            "choose a shorter --window or a wider --crop, and check that the onsets are in seconds")
        : new BadInputException(
            source,
            (edges.length > 2 ? "its longest unbroken run" : "the recording")
                + (crop.equals(Crop.NONE) ? "" : ", cropped to " + crop.text() + ",")
                + " lasts "
                + Text.number(run)
                + " s, shorter than a segment of "
                + Text.number(options.segment())
                + " s",
            "use shorter segments (--segment or the config's signal.segment), or leave the file"
                + " out");
  }

  public List<Segment> segments() {
    return segments;
  }

  /** The samples in the longest segment. */
  public int segmentLength() {
    return segments.stream().mapToInt(Segment::length).max().orElse(0);
  }

  public int blocks() {
    return blocks.size();
  }

  /** Reads and filters one block of the listed channels. */
  public Stretch block(Recording recording, int[] channels, int index) {
    List<Segment> some = blocks.get(index);
    Span run = some.get(0).run();
    int length = some.get(0).length();
    LongSummaryStatistics starts = some.stream().mapToLong(Segment::start).summaryStatistics();
    long from = resampler.alignedInput(Math.max(0, starts.getMin() - margin));
    long to = Math.min(run.to() - run.from(), resampler.inputs(starts.getMax() + length + margin));
    double[][] signal =
        recording.samples().read(channels, (int) (run.from() + from), (int) (to - from));
    long first = resampler.outputs(from);
    Quality[] quality = new Quality[some.size()];
    Arrays.fill(quality, Quality.GOOD);
    Stretch block =
        new Stretch(
            signal,
            rate,
            some.stream().mapToInt(each -> (int) (each.start() - first)).toArray(),
            length,
            (int) Math.round(options.leadOf(header.trials().window()) * rate),
            quality,
            new int[some.size()]);
    markBad(block, run.from() + from);
    // Flatness and gaps are judged on the raw samples, since a filter rings into both.
    int reference = recording.header().indices(List.of(options.cleaning().reference()))[0];
    judge(
        block,
        header.rate() / rate,
        (c, range) ->
            !Double.isFinite(range)
                ? Quality.MISSING
                : range == 0 && channels[c] != reference ? Quality.FLAT : Quality.GOOD);
    // A line that the new rate cannot hold has to go first, or the resampler folds some of it back.
    Optional<Filter> early = notch(header.rate()).filter(filter -> notch(rate).isEmpty());
    Arrays.setAll(signal, c -> bridged(signal[c]));
    early.ifPresent(filter -> Arrays.setAll(signal, c -> filter.zeroPhase(signal[c])));
    Arrays.setAll(signal, c -> resampler.apply(signal[c]));
    if (options.averageReference()) {
      subtractAverage(signal);
    }
    for (Filter filter : filters()) {
      Arrays.setAll(signal, c -> filter.zeroPhase(signal[c]));
    }
    if (options.reject() > 0) {
      judge(block, 1, (c, range) -> range > options.reject() ? Quality.LARGE : Quality.GOOD);
    }
    return block;
  }

  /**
   * Marks the segments that touch a bad stretch. The block starts at input sample {@code first}.
   */
  private void markBad(Stretch block, long first) {
    double stretch = header.rate() / rate;
    for (int s = 0; s < block.starts().length; s++) {
      double start = first + block.starts()[s] * stretch;
      if (header.bad().stream()
          .anyMatch(bad -> bad.overlaps(start, start + block.length() * stretch))) {
        block.quality()[s] = Quality.MARKED;
      }
    }
  }

  /** The notch, if there is one and a signal at this rate can hold its frequency. */
  private Optional<Filter> notch(double hertz) {
    return options.notch() > 0 && options.notch() < hertz / 2
        ? Optional.of(Filter.notch(options.notch(), hertz))
        : Optional.empty();
  }

  private List<Filter> filters() {
    List<Filter> filters = new ArrayList<>();
    notch(rate).ifPresent(filters::add);
    if (options.high() > 0) {
      filters.add(
          Filter.butterworth(options.order(), options.low(), options.highAt(header.rate()), rate));
    }
    if (options.lowPass() > 0) {
      filters.add(Filter.butterworth(LOW_PASS_ORDER, 0, options.lowPass(), rate));
    }
    return filters;
  }

  /**
   * Marks the good segments by each channel's range; {@code stretch} converts positions to the
   * signal's present rate.
   */
  private static void judge(
      Stretch block, double stretch, BiFunction<Integer, Double, Quality> verdict) {
    for (int s = 0; s < block.starts().length; s++) {
      for (int c = 0; c < block.signal().length && block.quality()[s] == Quality.GOOD; c++) {
        double[] x = block.signal()[c];
        int end =
            (int) Math.min(x.length, Math.ceil((block.starts()[s] + block.length()) * stretch));
        block.quality()[s] = verdict.apply(c, range(x, (int) (block.starts()[s] * stretch), end));
        block.culprits()[s] = c;
      }
    }
  }

  /**
   * The greatest sample less the least; not finite if any is not. Plain comparisons are quicker
   * than {@code Math.min}.
   */
  private static double range(double[] x, int from, int to) {
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    for (int t = from; t < to; t++) {
      if (!(x[t] >= low && x[t] <= high)) {
        low = Math.min(low, x[t]);
        high = Math.max(high, x[t]);
      }
    }
    return high - low;
  }

  /** Draws a line through missing samples, so that they spoil their own segment alone. */
  private static double[] bridged(double[] x) {
    for (int t = 0; t < x.length; t++) {
      if (Double.isFinite(x[t])) {
        continue;
      }
      int next = t;
      while (next < x.length && !Double.isFinite(x[next])) {
        next++;
      }
      double after = next < x.length ? x[next] : t > 0 ? x[t - 1] : 0;
      double before = t > 0 ? x[t - 1] : after;
      for (int i = t; i < next; i++) {
        x[i] = before + (after - before) * (i - t + 1) / (next - t + 1);
      }
    }
    return x;
  }

  private static void subtractAverage(double[][] signal) {
    double[] mean = new double[signal[0].length];
    for (double[] x : signal) {
      for (int t = 0; t < x.length; t++) {
        mean[t] += x[t] / signal.length;
      }
    }
    for (double[] x : signal) {
      for (int t = 0; t < x.length; t++) {
        x[t] -= mean[t];
      }
    }
  }
}
