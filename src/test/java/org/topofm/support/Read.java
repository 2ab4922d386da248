package org.topofm.support;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.topofm.core.Workers;
import org.topofm.feature.signal.Segment;
import org.topofm.feature.signal.Segmenter;
import org.topofm.feature.signal.SignalOptions;
import org.topofm.input.cohort.Cohort;
import org.topofm.input.cohort.CohortEntry;
import org.topofm.input.cohort.source.CohortOptions;
import org.topofm.input.cohort.source.CohortReader;
import org.topofm.input.cohort.source.FileChoice;
import org.topofm.input.cohort.source.LabelSource;
import org.topofm.input.cohort.source.Namesakes;
import org.topofm.input.recording.Event;
import org.topofm.input.recording.EventChoice;
import org.topofm.input.recording.ReadOptions;
import org.topofm.input.recording.Window;

/** A cohort as the command line's reading flags give it. */
public record Read(Cohort cohort) {
  /** {@code flags} are names without dashes, each followed by its value. */
  public static Read of(Path data, String... flags) {
    Map<String, String> given = new HashMap<>();
    IntStream.range(0, flags.length / 2).forEach(f -> given.put(flags[2 * f], flags[2 * f + 1]));
    EventChoice choice =
        EventChoice.parse(
                Stream.ofNullable(given.get("events")).toList(),
                given.containsKey("window") ? Window.parse("", given.get("window")) : Window.NONE)
            .or(EventChoice.NONE);
    ReadOptions options =
        ReadOptions.NONE
            .with(
                Double.parseDouble(given.getOrDefault("rate", "0")),
                ReadOptions.names(given.getOrDefault("channels", "")))
            .with(choice, List.of());
    return new Read(
        CohortReader.read(
                data,
                new CohortOptions(options, FileChoice.ALL, LabelSource.NONE, "", Namesakes.UNKNOWN),
                new Workers(1))
            .checked(false));
  }

  /** Each segment as its class and its event's onset. */
  public List<String> segments(String seconds) {
    return cohort.entries().stream()
        .flatMap(
            entry ->
                cut(entry, seconds).stream()
                    .map(segment -> entry.header().trials().get(segment.trial()))
                    .map(trial -> entry.label(trial) + "@" + Event.seconds(trial.event().onset())))
        .toList();
  }

  /** The same, where each trial is one segment. */
  public List<String> trials() {
    return segments("whole");
  }

  /** The stored samples of each trial. */
  public List<double[][]> samples() {
    return cohort.entries().stream()
        .flatMap(
            entry ->
                cut(entry, "whole").stream()
                    .map(Segment::span)
                    .map(
                        span ->
                            entry
                                .open()
                                .samples()
                                .read(
                                    entry.header().indices(entry.header().used()),
                                    span.from(),
                                    span.to() - span.from())))
        .toList();
  }

  private static List<Segment> cut(CohortEntry entry, String seconds) {
    return new Segmenter(
            entry.header(), 1, SignalOptions.DEFAULT.toBuilder().segment("", seconds).build())
        .segments();
  }
}
