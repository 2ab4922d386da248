package org.topofm.input.recording.format;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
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
 * @param pauses the seconds that are missing before the records that do not follow on
 * @param marks the annotations, by seconds from the first sample
 */
record EdfAnnotations(SortedMap<Integer, Double> pauses, List<Event> marks) {
  /** An onset, perhaps a duration, and texts that each end in byte 20. */
  private static final Pattern LIST =
      Pattern.compile(
          "([+-]\\d{1,12}(?:[.,]\\d*)?)(?:\\x15(\\d{1,12}(?:[.,]\\d*)?))?\\x14([^\\x00]*)");

  /** A record that starts more than {@code tolerance} seconds off follows a pause. */
  static EdfAnnotations read(
      FileChannel channel,
      EdfSamples.Records records,
      List<EdfSamples.Signal> signals,
      double seconds,
      double tolerance)
      throws IOException {
    SortedMap<Integer, Double> pauses = new TreeMap<>();
    List<Event> marks = new ArrayList<>();
    double first = 0;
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
        pauses.put(record, time - expected);
      }
      first = record == 0 ? time : first;
      expected = time + seconds;
      for (MatchResult list : lists) {
        double duration = list.group(2) == null ? 0 : number(list.group(2));
        for (String text : Text.split(list.group(3), "\u0014")) {
          // MNE-Python writes an annotation of some channels once for each, as name@@channel.
          marks.add(
              new Event(
                  text.replaceFirst("(?<=.)@@.*", ""), number(list.group(1)) - first, duration));
        }
      }
    }
    return new EdfAnnotations(pauses, marks);
  }

  private static String text(
      FileChannel channel, EdfSamples.Records records, List<EdfSamples.Signal> signals, int record)
      throws IOException {
    StringBuilder text = new StringBuilder();
    for (EdfSamples.Signal signal : signals) {
      int length = signal.bytes();
      ByteBuffer bytes =
          Binary.read(
              channel,
              records.position(record) + signal.offset(),
              length,
              ByteBuffer.allocate(length));
      text.append(Binary.text(bytes.array(), 0, length)).append('\0');
    }
    return text.toString();
  }

  private static double number(String text) {
    return Double.parseDouble(text.replace(',', '.'));
  }
}
