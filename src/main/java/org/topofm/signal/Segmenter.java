package org.topofm.signal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.topofm.core.BadInputException;
import org.topofm.core.Text;
import org.topofm.recording.Header;
import org.topofm.recording.Recording;

/**
 * Filters a recording and cuts it into segments, none of which spans a gap. A long run is taken in
 * blocks with margins in which the filters settle, so memory does not grow with its length.
 */
public final class Segmenter {
  private static final int BLOCK_VALUES = 1 << 22;
  private static final int LOW_PASS_ORDER = 8;

  private final Header header;
  private final SignalOptions options;
  private final double rate;
  private final Resampler resampler;
  private final int margin;
  private final List<Piece> spans = new ArrayList<>();

  /**
   * Consecutive segments of the run from input sample {@code from} to {@code to}; the rest counts
   * output samples.
   */
  private record Piece(int from, int to, long first, int count, int length, int step) {}

  public Segmenter(Header header, int channels, SignalOptions options) {
    this(header, channels, options, BLOCK_VALUES);
  }

  Segmenter(Header header, int channels, SignalOptions options, int blockValues) {
    this.header = header;
    this.options = options;
    this.rate = options.rate(header.rate());
    this.resampler = new Resampler(header.rate(), rate);
    this.margin =
        (int) (rate * Math.max(60, options.low() > 0 ? 4 * options.order() / options.low() : 0));
    int[] edges = options.cleaning().crop().edges(header);
    for (int run = 0; run + 1 < edges.length; run++) {
      long available = resampler.outputs(edges[run + 1] - edges[run]);
      int length =
          (int)
              Math.max(1, options.segment() > 0 ? Math.round(options.segment() * rate) : available);
      int step = (int) Math.max(1, Math.round(length * (1 - options.overlap())));
      long count = available < length ? 0 : (available - length) / step + 1;
      long perBlock = Math.max(1, Math.max(2L * margin, blockValues / channels) / step);
      for (long done = 0; done < count; done += perBlock) {
        spans.add(
            new Piece(
                edges[run],
                edges[run + 1],
                done * step,
                (int) Math.min(perBlock, count - done),
                length,
                step));
      }
    }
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
    Filter.requireBelowNyquist(source, "the notch", options.notch(), rate, "remove the notch");
    Filter.requireBelowNyquist(
        source, "the low-pass", options.lowPass(), rate, "lower or remove it");
    if (spans.isEmpty()) {
      Crop crop = options.cleaning().crop();
      int[] edges = crop.edges(header);
      double longest =
          IntStream.range(1, edges.length).map(i -> edges[i] - edges[i - 1]).max().orElse(0)
              / header.rate();
      throw new BadInputException(
          source,
          (edges.length > 2 ? "its longest unbroken run" : "the recording")
              + (crop.equals(Crop.NONE) ? "" : ", cropped to " + crop.text() + ",")
              + " lasts "
              + Text.number(longest)
              + " s, shorter than a segment of "
              + Text.number(options.segment())
              + " s",
          "use shorter segments (--segment or the config's signal.segment), or leave the file out");
    }
  }

  public int segments() {
    return spans.stream().mapToInt(Piece::count).sum();
  }

  /** The samples in the longest segment. */
  public int segmentLength() {
    return spans.stream().mapToInt(Piece::length).max().orElse(0);
  }

  public int blocks() {
    return spans.size();
  }

  /** Reads and filters one block of the listed channels. */
  public Stretch block(Recording recording, int[] channels, int index) {
    Piece span = spans.get(index);
    long end = span.first() + (long) (span.count() - 1) * span.step() + span.length();
    long from = resampler.alignedInput(Math.max(0, span.first() - margin));
    long to = Math.min(span.to() - span.from(), resampler.inputs(end + margin));
    double[][] signal =
        recording.samples().read(channels, (int) (span.from() + from), (int) (to - from));
    int offset = (int) (span.first() - resampler.outputs(from));
    Quality[] quality = new Quality[span.count()];
    Arrays.fill(quality, Quality.GOOD);
    Stretch block =
        new Stretch(
            signal,
            rate,
            IntStream.range(0, span.count()).map(i -> offset + i * span.step()).toArray(),
            span.length(),
            quality,
            new int[span.count()]);
    markBad(block, span.from() + from);
    // Flatness and gaps are judged on the raw samples, since a filter rings into both.
    judge(
        block,
        header.rate() / rate,
        range ->
            Double.isFinite(range) ? (range == 0 ? Quality.FLAT : Quality.GOOD) : Quality.MISSING);
    Arrays.setAll(signal, c -> resampler.apply(bridged(signal[c])));
    if (options.averageReference()) {
      subtractAverage(signal);
    }
    for (Filter filter : filters()) {
      Arrays.setAll(signal, c -> filter.zeroPhase(signal[c]));
    }
    if (options.reject() > 0) {
      judge(block, 1, range -> range > options.reject() ? Quality.LARGE : Quality.GOOD);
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

  private List<Filter> filters() {
    List<Filter> filters = new ArrayList<>();
    if (options.notch() > 0) {
      filters.add(Filter.notch(options.notch(), rate));
    }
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
  private static void judge(Stretch block, double stretch, DoubleFunction<Quality> verdict) {
    for (int s = 0; s < block.starts().length; s++) {
      for (int c = 0; c < block.signal().length && block.quality()[s] == Quality.GOOD; c++) {
        double[] x = block.signal()[c];
        int end =
            (int) Math.min(x.length, Math.ceil((block.starts()[s] + block.length()) * stretch));
        double low = Double.POSITIVE_INFINITY;
        double high = Double.NEGATIVE_INFINITY;
        for (int t = (int) (block.starts()[s] * stretch); t < end; t++) {
          low = Math.min(low, x[t]);
          high = Math.max(high, x[t]);
        }
        block.quality()[s] = verdict.apply(high - low);
        block.culprits()[s] = c;
      }
    }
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
