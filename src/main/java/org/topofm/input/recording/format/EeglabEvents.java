package org.topofm.input.recording.format;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.topofm.core.Groups;
import org.topofm.core.Guess;
import org.topofm.core.Remarks;
import org.topofm.core.Text;
import org.topofm.input.recording.Event;
import org.topofm.input.recording.RawRecording;
import org.topofm.input.recording.Span;

/**
 * The events of an EEGLAB dataset, read as MNE-Python reads them. Latencies count samples from 1,
 * through all epochs.
 */
final class EeglabEvents {
  private static final String FLAG = "--events with a table of recording,onset,duration,label";

  /**
   * One element of {@code EEG.event}.
   *
   * @param sample counted from 0
   * @param original the number of the event of the continuous recording that it repeats, or NaN
   */
  private record Listed(String type, double sample, double length, double epoch, double original) {
    /** Where event types are numbers, EEGLAB writes a boundary as -99. */
    boolean boundary() {
      return type.matches("(?i)boundary|-99(\\.0)?");
    }
  }

  private EeglabEvents() {}

  /** Adds the epochs, which have {@code points} samples each, and the events. */
  static void addTo(RawRecording raw, MatContent content, String prefix, int points) {
    List<Listed> all = listed(content, MatContent.child(prefix, "event."));
    if (points == raw.length) {
      // A boundary's latency lies halfway between two samples.
      all.stream()
          .filter(Listed::boundary)
          .forEach(each -> raw.breaks.add((int) Math.ceil(each.sample)));
      all.stream()
          .filter(each -> !each.boundary())
          .forEach(
              each ->
                  raw.annotate(
                      new Event(each.type, each.sample / raw.rate, each.length / raw.rate)));
      return;
    }
    double zero = Math.rint(-content.scalar(MatContent.child(prefix, "xmin")).orElse(0) * raw.rate);
    List<Listed> real =
        all.stream().filter(each -> !each.boundary() && !each.type.equals("dummy")).toList();
    if (exported(real, points, zero, raw.length / points)) {
      raw.notes.add(
          Guess.confirmed(
                  "Each event is put at time 0 of its epoch",
                  "there is one for each, and their latencies do not fit the epochs, as where"
                      + " MNE-Python exported them",
                  FLAG)
              .remark());
      for (int e = 0; e < real.size(); e++) {
        raw.epoch(
            new Span(e * points, (e + 1) * points), zero, Double.NaN, real.get(e).type, Map.of());
      }
      return;
    }
    for (int from = 0; from < raw.length; from += points) {
      raw.epoch(from, from);
    }
    List<Listed> inside =
        real.stream()
            .filter(
                each ->
                    inEpoch(each, points) && each.sample > -0.5 && each.sample < raw.length - 0.5)
            .toList();
    if (inside.size() < real.size()) {
      raw.notes.add(
          Remarks.warning(
              "Events whose latencies lie outside their own epochs are left out. Run"
                  + " eeg_checkset(EEG, 'eventconsistency') and save the file again, or save MNE's"
                  + " epochs as FIF."));
    }
    for (Listed each : once(inside, points, zero, raw)) {
      // An event without a duration lasts to the end of its epoch.
      double length =
          each.length > 1 || Text.lower(each.type).startsWith("bad")
              ? each.length
              : points - Math.round(each.sample) % points;
      raw.annotate(
          raw.clock().timed(new Event(each.type, each.sample / raw.rate, length / raw.rate)));
    }
  }

  private static List<Listed> listed(MatContent content, String prefix) {
    List<String> types = content.column(prefix + "type");
    BiFunction<String, Integer, Double> field =
        (name, i) ->
            content.column(prefix + name).size() == types.size()
                ? Eeglab.number(content.column(prefix + name).get(i))
                : Double.NaN;
    return IntStream.range(0, types.size())
        .mapToObj(
            i ->
                new Listed(
                    types.get(i),
                    field.apply("latency", i) - 1,
                    field.apply("duration", i) > 0 ? field.apply("duration", i) : 0,
                    field.apply("epoch", i),
                    field.apply("urevent", i)))
        .filter(each -> Double.isFinite(each.sample) && !each.type.isEmpty())
        .toList();
  }

  /**
   * Whether there is one event an epoch, and EEGLAB did not write them: it keeps each in its epoch,
   * and links it to its original.
   */
  private static boolean exported(List<Listed> events, int points, double zero, int epochs) {
    return events.size() == epochs
        && IntStream.range(0, epochs)
            .anyMatch(e -> Math.abs(events.get(e).sample - e * (double) points - zero) > 1)
        && (events.stream()
                .allMatch(each -> Double.isNaN(each.original) && !Double.isNaN(each.epoch))
            || !events.stream().allMatch(each -> inEpoch(each, points)))
        && IntStream.range(1, epochs)
            .noneMatch(e -> events.get(e).epoch <= events.get(e - 1).epoch);
  }

  private static boolean inEpoch(Listed event, int points) {
    return Double.isNaN(event.epoch)
        || Math.floor((event.sample + 0.5) / points) == event.epoch - 1;
  }

  /**
   * Where epochs overlap, an event is listed in each. One of a type that epochs were cut at counts
   * at their time 0 alone, and any other where it lies soonest after that.
   */
  private static List<Listed> once(List<Listed> events, int points, double zero, RawRecording raw) {
    ToDoubleFunction<Listed> late = each -> Math.round(each.sample) % points - zero;
    Predicate<Listed> atZero = each -> Math.abs(late.applyAsDouble(each)) <= 1;
    Set<String> locking =
        events.stream().filter(atZero).map(Listed::type).collect(Collectors.toSet());
    Comparator<Listed> soonest =
        Comparator.<Listed, Boolean>comparing(each -> late.applyAsDouble(each) < 0)
            .thenComparingDouble(each -> Math.abs(late.applyAsDouble(each)));
    List<Listed> kept =
        Groups.<Listed, Object>inOrder(
                events.stream().filter(atZero.or(each -> !locking.contains(each.type))).toList(),
                each ->
                    Double.isNaN(each.original)
                            || atZero.test(each)
                            || Text.lower(each.type).startsWith("bad")
                        ? each
                        : each.original)
            .values()
            .stream()
            .map(same -> Collections.min(same, soonest))
            .toList();
    if (kept.size() < events.size()) {
      raw.notes.add(
          Guess.confirmed(
                  "An event that several epochs list is one trial, and one of a type that they were"
                      + " cut at counts only at their time 0",
                  "the epochs overlap",
                  FLAG)
              .remark());
    }
    return kept;
  }
}
