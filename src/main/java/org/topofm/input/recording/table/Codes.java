package org.topofm.input.recording.table;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.DoublePredicate;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.topofm.core.Groups;
import org.topofm.core.Guess;
import org.topofm.core.math.Quantiles;
import org.topofm.input.recording.Event;
import org.topofm.input.recording.Events;

/**
 * Turns a value for each sample into events: the pulses of a trigger line, or the stretches of a
 * column of classes.
 */
public final class Codes {
  private static final Pattern BLANK = Pattern.compile("(?i)|nan|n/?a");
  private static final Pattern ZERO = Pattern.compile("-?0*([.,]0*)?");

  /** The lines of a parallel port. An amplifier's own bits lie above them. */
  private static final long PORT = 0xFF;

  /** A line that falls back to idle passes through other codes for less than this many seconds. */
  private static final double FALL = 0.25;

  /** Pulses return to idle at least once in this many changes. */
  private static final int BURST = 8;

  private static final int MOST_CLASSES = 64;

  private final List<Run> runs = new ArrayList<>();
  private final double rate;
  private final List<String> notes = new ArrayList<>();

  /** The samples {@code from} to {@code to - 1}, which all have one value. */
  private record Run(String code, String stored, int from, int to) {
    boolean idle() {
      return BLANK.matcher(code).matches() || ZERO.matcher(code).matches();
    }

    int length() {
      return to - from;
    }

    long bits() {
      return idle() ? 0 : Long.parseLong(code);
    }

    Run until(int end) {
      return new Run(code, stored, from, end);
    }
  }

  /** {@code code} gives the value of each sample, and is asked in rising order. */
  public Codes(IntFunction<String> code, int samples, double rate) {
    this.rate = rate;
    String current = code.apply(0);
    for (int t = 1, start = 0; t <= samples; t++) {
      String next = t < samples ? code.apply(t) : "";
      if (t == samples || !next.equals(current)) {
        String plain = new Event(current, 0, 0).name();
        runs.add(new Run(plain, plain, start, t));
        current = next;
        start = t;
      }
    }
  }

  /** How many stretches of one value there are. */
  public int changes() {
    return runs.size();
  }

  /**
   * The events of a column or a variable that has a value for each sample. Its name says whether it
   * holds markers or classes; else the values have to show classes.
   */
  public Events ofColumn(String name, String prefix) {
    boolean few =
        runs.stream().map(Run::code).distinct().count() <= MOST_CLASSES
            && runs.stream().noneMatch(run -> run.code.matches("-?\\d*[.,]\\d+.*"));
    double[] lengths = runs.stream().filter(run -> !run.idle()).mapToDouble(Run::length).toArray();
    DoublePredicate held = share -> lengths.length == 0 || Quantiles.of(lengths, share) >= rate;
    if (ColumnNames.event(name)) {
      return few && runs.size() > 1 && held.test(0.1) ? stretches("") : pulses();
    }
    return few && (ColumnNames.state(name) || held.test(0.5)) ? stretches(prefix) : Events.NONE;
  }

  /** Every stretch, also of 0, under its value and a prefix. */
  private Events stretches(String prefix) {
    return events(runs.stream().filter(run -> !BLANK.matcher(run.code).matches()).toList(), prefix);
  }

  /** What was sent on a trigger line. An empty value or 0 is no event. */
  public Events pulses() {
    List<Run> sent = runs;
    if (runs.stream().allMatch(run -> run.idle() || run.code.matches("\\d{1,18}"))) {
      List<Run> all = masked();
      // Where codes last one sample, as in a column of markers, each was meant.
      boolean held =
          usualLength(all.stream().filter(run -> !run.idle())).orElse(1) > 1
              || all.stream().anyMatch(run -> !run.idle() && run.length() > 2);
      sent = held ? withoutFalls(withoutGlitches(all)) : all;
      if (sent.size() < all.size()) {
        notes.add(
            Guess.confirmed(
                    "Some changes of the trigger are taken as no events",
                    "they last one sample, fall on the way to idle, or return after a button",
                    "--events with a table of recording,onset,duration,label")
                .remark());
      }
    }
    return events(sent.stream().filter(run -> !run.idle()).toList(), "");
  }

  private Events events(List<Run> some, String prefix) {
    return new Events(
        some.stream()
            .map(
                run ->
                    new Event(prefix + run.code, run.from / rate, run.length() / rate)
                        .alias(run.stored.equals(run.code) ? "" : run.stored))
            .toList(),
        notes);
  }

  /**
   * The runs without the bits that are always on, if the line idles at those, and without an
   * amplifier's status bits.
   */
  private List<Run> masked() {
    Map<Long, Integer> held =
        runs.stream().collect(Collectors.toMap(Run::bits, Run::length, Integer::sum));
    long usual = Collections.max(held.entrySet(), Map.Entry.comparingByValue()).getKey();
    int samples = runs.get(runs.size() - 1).to;
    // A line may stand at 0 before the amplifier is connected, and after.
    List<Run> inner = runs.size() > 4 ? runs.subList(1, runs.size() - 1) : runs;
    long always = inner.stream().mapToLong(Run::bits).reduce(-1, (a, b) -> a & b);
    boolean idles =
        runs.size() > 2 && always == usual && held.getOrDefault(usual, 0) > 0.75 * samples;
    long off = idles ? always : held.containsKey(always) || always > 0xFFFF ? always & ~PORT : 0;
    if (off == 0) {
      return runs;
    }
    long mask = off > 0xFFFF ? ~off & 0xFFFF : ~off;
    notes.add(
        Guess.confirmed(
                "The trigger's codes are read without the bits of " + off,
                "those are on all the time, so they are its idle or status bits",
                "the codes as they are stored to --events")
            .remark());
    return merged(
        runs.stream()
            .map(run -> new Run(String.valueOf(run.bits() & mask), run.stored, run.from, run.to))
            .toList());
  }

  /**
   * A code of one sample is a glitch if a longer one follows at once, or if that code is otherwise
   * held.
   */
  private static List<Run> withoutGlitches(List<Run> all) {
    Map<String, Double> usual = new HashMap<>();
    Groups.inOrder(all, Run::code)
        .forEach((code, same) -> usual.put(code, usualLength(same.stream()).orElse(1)));
    List<Run> kept = new ArrayList<>();
    for (int r = 0; r < all.size(); r++) {
      Run run = all.get(r);
      Run next = all.get(Math.min(r + 1, all.size() - 1));
      boolean early = !next.idle() && next.length() > 1;
      if (run.idle() || run.length() > 1 || !(early || usual.getOrDefault(run.code, 1.0) > 2)) {
        kept.add(run);
      } else {
        kept.add(new Run(early ? next.code : "0", early ? next.stored : "0", run.from, run.to));
      }
    }
    return merged(kept);
  }

  /**
   * Among pulses, a step down is no event if it is brief or only clears bits. A code that returns
   * goes on.
   */
  private List<Run> withoutFalls(List<Run> all) {
    if (all.stream().filter(Run::idle).count() * BURST < all.size()) {
      return all;
    }
    List<Run> kept = new ArrayList<>(List.of(all.get(0)));
    for (int r = 1, burst = 0; r < all.size(); r++) {
      Run run = all.get(r);
      long before = all.get(r - 1).bits();
      burst = before == 0 ? kept.size() : burst;
      if (run.idle()
          || run.bits() > before
          || (run.length() >= FALL * rate && (run.bits() & ~before) != 0)) {
        kept.add(run);
      } else if (kept.get(burst).code.equals(run.code)) {
        kept.set(burst, kept.get(burst).until(run.to));
      }
    }
    return kept;
  }

  private static List<Run> merged(List<Run> all) {
    List<Run> joined = new ArrayList<>();
    for (Run run : all) {
      int last = joined.size() - 1;
      if (last >= 0 && joined.get(last).code.equals(run.code)) {
        joined.set(last, joined.get(last).until(run.to));
      } else {
        joined.add(run);
      }
    }
    return joined;
  }

  private static OptionalDouble usualLength(Stream<Run> some) {
    double[] lengths = some.mapToDouble(Run::length).toArray();
    return lengths.length == 0
        ? OptionalDouble.empty()
        : OptionalDouble.of(Quantiles.of(lengths, 0.5));
  }
}
