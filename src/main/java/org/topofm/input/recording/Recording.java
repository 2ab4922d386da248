package org.topofm.input.recording;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.topofm.core.io.Digest;

/**
 * An open recording.
 *
 * @param notes what the reader assumed or repaired
 * @param setup what the file says of how it was made, such as its equipment, by name
 * @param inMicrovolts whether the file is known to give its unit; else values are as stored
 * @param clock where its events' times lie among its samples
 * @param events reads its events, which may take a pass over the file
 */
public record Recording(
    Header header,
    Samples samples,
    List<String> notes,
    Map<String, String> setup,
    boolean inMicrovolts,
    Clock clock,
    Supplier<Events> events) {
  private static final int WINDOW = 1 << 17;
  private static final int EXCERPT = 256;

  public Recording(Header header, Samples samples, List<String> notes) {
    this(header, samples, notes, Map.of(), false);
  }

  /** A recording without pauses or events. */
  public Recording(
      Header header,
      Samples samples,
      List<String> notes,
      Map<String, String> setup,
      boolean inMicrovolts) {
    this(header, samples, notes, setup, inMicrovolts, Clock.of(header), () -> Events.NONE);
  }

  /** Some of its epochs, by their numbers, as a recording of their own. They keep their times. */
  public Recording epochs(List<Integer> numbers) {
    List<Clock.Stretch> kept = new ArrayList<>();
    List<Samples> parts = new ArrayList<>();
    Map<Integer, Integer> renumbered = new HashMap<>(Map.of(-1, -1));
    int end = 0;
    for (int number : numbers) {
      Clock.Stretch epoch = clock.stretches().get(number);
      int from = epoch.samples().from();
      renumbered.put(number, kept.size());
      kept.add(
          new Clock.Stretch(
              new Span(end, end + epoch.samples().to() - from),
              epoch.ahead() + (from - end) / header.rate()));
      parts.add((channels, at, count) -> samples.read(channels, from + at, count));
      end += epoch.samples().to() - from;
    }
    List<Integer> starts = kept.stream().map(epoch -> epoch.samples().from()).toList();
    Events own =
        Events.of(
                events.get().all().stream()
                    .filter(event -> renumbered.containsKey(event.detail().epoch()))
                    .toList())
            .map(
                event ->
                    event.inEpoch(
                        requireNonNull(renumbered.get(event.detail().epoch())),
                        event.detail().facts()));
    Map<String, String> facts = new TreeMap<>(setup);
    facts.putAll(own.sharedFacts());
    return new Recording(
        new Header(
            header.rate(),
            header.channels(),
            end,
            starts.subList(1, starts.size()),
            List.of(),
            header.positions()),
        Samples.joined(starts, parts::get),
        notes,
        facts,
        inMicrovolts,
        new Clock(clock.kind(), header.rate(), kept),
        own::withOwnFacts);
  }

  /** The samples {@code from} to {@code to - 1} as a recording without events. */
  public Recording part(int from, int to) {
    List<Integer> breaks = header.breaks().stream().map(at -> at - from).toList();
    List<Span> bad =
        header.bad().stream().map(span -> new Span(span.from() - from, span.to() - from)).toList();
    Header shorter =
        new Header(header.rate(), header.channels(), to - from, breaks, bad, header.positions());
    return new Recording(
        shorter,
        (channels, at, count) -> samples.read(channels, from + at, count),
        notes,
        setup,
        inMicrovolts);
  }

  /** Passes every sample of the listed channels to {@code visitor}, in consecutive windows. */
  public void scan(int[] channels, Consumer<double[][]> visitor) {
    int step = Math.max(1024, WINDOW / Math.max(1, channels.length));
    for (long from = 0; from < header.samples(); from += step) {
      visitor.accept(
          samples.read(channels, (int) from, (int) Math.min(step, header.samples() - from)));
    }
  }

  /**
   * A digest of the rate, gaps, bad stretches, used channels and values. It is the same whatever
   * file holds them.
   */
  public String digest() {
    List<String> names = header.used().stream().sorted().toList();
    List<Digest> parts = names.stream().map(name -> new Digest().add(name)).toList();
    scan(
        header.indices(names),
        window -> {
          for (int c = 0; c < window.length; c++) {
            parts.get(c).add(window[c]);
          }
        });
    Digest whole =
        new Digest().add(new double[] {header.rate()}).add(Arrays.toString(header.edges()));
    parts.forEach(part -> whole.add(part.hex()));
    header.bad().forEach(span -> whole.add(span.from() + "-" + span.to()));
    return whole.hex();
  }

  /**
   * A digest of the middle of every channel in the file. Unlike {@link #digest}, it is the same
   * whichever channels are named or used. It is empty if nothing varies there.
   */
  public String excerpt() {
    int count = Math.min(EXCERPT, header.samples());
    double[][] middle =
        samples.read(
            IntStream.range(0, header.channels().size()).toArray(),
            (header.samples() - count) / 2,
            count);
    Digest digest = new Digest();
    Stream.of(middle).forEach(digest::add);
    return Stream.of(middle).anyMatch(x -> Arrays.stream(x).distinct().count() > count / 16)
        ? digest.hex()
        : "";
  }
}
