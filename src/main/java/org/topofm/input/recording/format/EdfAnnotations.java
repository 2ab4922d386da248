package org.topofm.input.recording.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.topofm.core.BadInputException;
import org.topofm.core.Text;
import org.topofm.core.io.Binary;
import org.topofm.input.recording.Event;

/**
 * What the annotation signals of an EDF+ file say.
 *
 * @param gaps the records that do not follow on from the one before
 * @param marks the annotations, by seconds from the first sample with the gaps closed
 */
record EdfAnnotations(List<Integer> gaps, List<Event> marks) {
  /** An onset, perhaps a duration, and texts that each end in byte 20. */
  private static final Pattern LIST =
      Pattern.compile(
          "([+-]\\d{1,12}(?:[.,]\\d*)?)(?:\\x15(\\d{1,12}(?:[.,]\\d*)?))?\\x14([^\\x00]*)");

  /** A record that starts more than {@code tolerance} seconds off is a gap. */
  static EdfAnnotations read(
      FileChannel channel,
      EdfSamples.Records records,
      List<EdfSamples.Signal> signals,
      double seconds,
      double tolerance)
      throws IOException {
    List<Integer> gaps = new ArrayList<>();
    List<Event> marks = new ArrayList<>();
    // When each unbroken run starts, and where in the samples, in seconds.
    TreeMap<Double, Double> runs = new TreeMap<>();
    double expected = Double.NaN;
    for (int record = 0; record < records.count() && !signals.isEmpty(); record++) {
      List<MatchResult> lists =
          LIST.matcher(text(channel, records, signals, record)).results().toList();
      if (lists.isEmpty() && Double.isFinite(tolerance)) {
        throw new BadInputException(
            records.file(),
            "record " + (record + 1) + " of this discontinuous file has no start time",
            "export it again");
      }
      double time = lists.isEmpty() ? record * seconds : number(lists.get(0).group(1));
      if (Math.abs(time - expected) > tolerance) {
        gaps.add(record);
      }
      if (record == 0 || Math.abs(time - expected) > tolerance) {
        runs.put(time, record * seconds);
      }
      expected = time + seconds;
      for (MatchResult list : lists) {
        double duration = list.group(2) == null ? 0 : number(list.group(2));
        Text.split(list.group(3), "\u0014")
            .forEach(text -> marks.add(new Event(text, number(list.group(1)), duration)));
      }
    }
    marks.replaceAll(
        mark -> {
          double onset = closed(runs, mark.onset());
          return new Event(
              mark.name(), onset, closed(runs, mark.onset() + mark.duration()) - onset);
        });
    return new EdfAnnotations(gaps, marks);
  }

  /** A time of the clock as a time in the samples. One within a gap falls on the gap's edge. */
  private static double closed(TreeMap<Double, Double> runs, double time) {
    Map.Entry<Double, Double> run =
        Objects.requireNonNullElse(runs.floorEntry(time), runs.firstEntry());
    Map.Entry<Double, Double> next = runs.higherEntry(time);
    return Math.min(
        run.getValue() + time - run.getKey(),
        next == null ? Double.POSITIVE_INFINITY : next.getValue());
  }

  private static String text(
      FileChannel channel, EdfSamples.Records records, List<EdfSamples.Signal> signals, int record)
      throws IOException {
    StringBuilder text = new StringBuilder();
    for (EdfSamples.Signal signal : signals) {
      int length = signal.perRecord() * records.width();
      ByteBuffer bytes =
          Binary.read(
              channel,
              records.position(record) + signal.offset(),
              length,
              ByteBuffer.allocate(length));
      text.append(new String(bytes.array(), UTF_8)).append('\0');
    }
    return text.toString();
  }

  private static double number(String text) {
    return Double.parseDouble(text.replace(',', '.'));
  }
}
