package org.topofm.recording.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.EOFException;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.topofm.core.BadInputException;
import org.topofm.core.Text;
import org.topofm.core.io.Binary;
import org.topofm.recording.RawRecording;
import org.topofm.recording.ReadOptions;
import org.topofm.recording.Samples;

/** EDF, EDF+ and BDF (Kemp et al., 1992; Kemp and Olivan, 2003). */
final class EdfFormat implements Format {
  private static final int FIXED = 256;

  /**
   * The widths of a signal's fields: label, transducer, unit, four range limits, filter, samples a
   * record.
   */
  private static final int[] WIDTHS = {16, 80, 8, 8, 8, 8, 8, 80, 8};

  private static final int LARGEST_RECORD = 1 << 26;
  private static final Pattern ONSET = Pattern.compile("([+-]\\d{1,12}(?:[.,]\\d*)?)[\\x14\\x15]");

  @Override
  public List<String> extensions() {
    return List.of("edf", "bdf");
  }

  @Override
  public boolean recognises(byte[] head) {
    String text = new String(head, ISO_8859_1);
    return text.startsWith("\u00ffBIOSEMI")
        || (text.startsWith("0       ")
            && text.length() >= FIXED
            && text.substring(168, 184).matches("(?:[ \\d]\\d\\D[ \\d]\\d\\D[ \\dy]{2}){2}"));
  }

  @Override
  public RawRecording read(Path file, ReadOptions options) throws IOException {
    try (FileChannel channel = FileChannel.open(file)) {
      Fields fixed =
          new Fields(file, Binary.read(channel, 0, FIXED, ByteBuffer.allocate(FIXED)).array());
      int width = fixed.bytes[0] == (byte) 0xFF ? 3 : 2;
      int count = (int) fixed.number(252, 4, "number of signals", 1, 9999);
      int start = FIXED * (count + 1);
      if (start > channel.size()) {
        throw new EOFException();
      }
      Fields fields =
          new Fields(
              file, Binary.read(channel, FIXED, start - FIXED, ByteBuffer.allocate(start)).array());
      List<EdfSamples.Signal> all = signals(fields, count, width);
      List<EdfSamples.Signal> signals =
          all.stream()
              .filter(signal -> !annotations(signal.label()) && signal.perRecord() > 0)
              .toList();
      if (signals.isEmpty()) {
        throw new BadInputException(
            file,
            "it holds annotations only, and no signal",
            "give the recording that these annotations belong to");
      }
      int recordBytes = all.stream().mapToInt(signal -> signal.perRecord() * width).sum();
      long records =
          records(
              file,
              (long) fixed.number(236, 8, "number of records", -1, 1e8),
              (channel.size() - start) / recordBytes);
      double seconds = fixed.number(244, 8, "record duration", 1e-7, 1e8);
      int fastest = signals.stream().mapToInt(EdfSamples.Signal::perRecord).max().orElseThrow();
      RawRecording.checkSize(file, signals.size(), records * fastest);
      Optional<EdfSamples.Signal> clock =
          all.stream()
              .filter(signal -> annotations(signal.label()) && fixed.text(192, 5).endsWith("+D"))
              .findFirst();
      List<Integer> gaps =
          clock.isEmpty()
              ? List.of()
              : gaps(
                  file,
                  channel,
                  start + (long) clock.get().offset(),
                  Math.min(40, clock.get().perRecord() * width),
                  recordBytes,
                  (int) records,
                  seconds,
                  seconds / fastest);
      Samples samples =
          new EdfSamples(file, start, recordBytes, width, signals, fastest, (int) records, gaps);
      RawRecording raw = new RawRecording(file, signals.size(), records * fastest, samples);
      raw.rate = new BigDecimal(fastest / seconds).round(new MathContext(12)).doubleValue();
      raw.labels = signals.stream().map(EdfSamples.Signal::label).toList();
      raw.setup.put("file format", width == 3 ? "bdf" : "edf");
      describe(fixed, fields, count, raw.setup);
      gaps.forEach(record -> raw.breaks.add(record * fastest));
      if (signals.stream().anyMatch(signal -> signal.perRecord() < fastest)) {
        raw.notes.add(
            "The file mixes rates; slower channels are interpolated to "
                + Text.number(raw.rate)
                + " Hz.");
      }
      return raw;
    }
  }

  /** The set-up, from the recording's and the signals' fields. The patient's is never read. */
  private static void describe(Fields fixed, Fields fields, int count, Map<String, String> setup) {
    Matcher day =
        Pattern.compile("([ \\d]?\\d)\\D([ \\d]\\d)\\D(\\d\\d)").matcher(fixed.text(168, 8));
    if (day.matches()) {
      IntUnaryOperator part = group -> Integer.parseInt(day.group(group).strip());
      int year = part.applyAsInt(3) + (part.applyAsInt(3) < 85 ? 2000 : 1900);
      setup.put(
          RawRecording.DAY,
          Text.format("%d-%02d-%02d", year, part.applyAsInt(2), part.applyAsInt(1)));
    }
    // EDF+ has: Startdate, the date, the investigation, the technician, the equipment.
    List<String> words = Text.split(fixed.text(88, 80), " ");
    String equipment = words.size() > 4 && words.get(0).equals("Startdate") ? words.get(4) : "";
    setup.put(RawRecording.EQUIPMENT, equipment + " " + values(fields, count, 1));
    setup.put(RawRecording.FILTERS, values(fields, count, 7));
  }

  /** The different values that the signals have in one field. */
  private static String values(Fields fields, int count, int field) {
    int start = count * Arrays.stream(WIDTHS, 0, field).sum();
    Stream<String> all =
        IntStream.range(0, count)
            .mapToObj(s -> fields.text(start + s * WIDTHS[field], WIDTHS[field]));
    return String.join(" ", all.distinct().sorted().toList()).strip();
  }

  private static boolean annotations(String label) {
    return label.matches("(?i)[EB]DF Annotations");
  }

  /**
   * A count of -1 means that the recorder did not finish the header; 0 with data behind it means
   * the same.
   */
  private static long records(Path file, long declared, long present) {
    if (declared > present) {
      throw new BadInputException(
          file,
          "the file is cut off: its header counts "
              + declared
              + " records, and it holds "
              + present,
          "copy it again");
    }
    return declared > 0 ? declared : present;
  }

  private static List<EdfSamples.Signal> signals(Fields fields, int count, int width) {
    List<EdfSamples.Signal> signals = new ArrayList<>();
    int offset = 0;
    for (int s = 0; s < count; s++) {
      int signal = s;
      IntUnaryOperator at =
          field -> count * Arrays.stream(WIDTHS, 0, field).sum() + signal * WIDTHS[field];
      String label = fields.text(at.applyAsInt(0), WIDTHS[0]);
      double most = (double) (LARGEST_RECORD - offset) / width;
      String samples = "samples a record of '" + label + "'";
      int perRecord = (int) fields.number(at.applyAsInt(8), WIDTHS[8], samples, 0, most);
      double[] limits = new double[4];
      for (int field = 3; field <= 6 && !annotations(label); field++) {
        String what = "range of '" + label + "'";
        limits[field - 3] = fields.number(at.applyAsInt(field), WIDTHS[field], what, -1e30, 1e30);
      }
      double unit = RawRecording.microvolts(fields.text(at.applyAsInt(2), WIDTHS[2])).orElse(1);
      // A channel without a range, as some write their trigger, keeps its stored numbers.
      boolean ranged = limits[1] != limits[0] && limits[3] != limits[2];
      double gain = ranged ? (limits[1] - limits[0]) / (limits[3] - limits[2]) : 1;
      double shift = ranged ? unit * (limits[0] - gain * limits[2]) : 0;
      signals.add(new EdfSamples.Signal(label, offset, perRecord, unit * gain, shift));
      offset += perRecord * width;
    }
    return signals;
  }

  /**
   * The records that do not follow on from the one before, by the onset that opens each one's
   * annotations.
   */
  private static List<Integer> gaps(
      Path file,
      FileChannel channel,
      long first,
      int length,
      int recordBytes,
      int records,
      double seconds,
      double sample)
      throws IOException {
    List<Integer> gaps = new ArrayList<>();
    ByteBuffer buffer = ByteBuffer.allocate(length);
    double expected = Double.NaN;
    for (int record = 0; record < records; record++) {
      Binary.read(channel, first + (long) record * recordBytes, length, buffer);
      Matcher onset = ONSET.matcher(new String(buffer.array(), ISO_8859_1));
      if (!onset.lookingAt()) {
        throw new BadInputException(
            file,
            "record " + (record + 1) + " of this discontinuous file has no start time",
            "export it again");
      }
      double time = Double.parseDouble(onset.group(1).replace(',', '.'));
      if (Math.abs(time - expected) > sample / 2) {
        gaps.add(record);
      }
      expected = time + seconds;
    }
    return gaps;
  }

  /** Fixed-width text fields. */
  private record Fields(Path file, byte[] bytes) {
    String text(int at, int length) {
      byte[] field = Arrays.copyOfRange(bytes, at, at + length);
      String decoded = new String(field, UTF_8);
      return Text.trim(decoded.contains("\uFFFD") ? new String(field, ISO_8859_1) : decoded);
    }

    double number(int at, int length, String what, double least, double most) {
      String text = text(at, length).replace(',', '.');
      double value =
          text.matches("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?")
              ? Double.parseDouble(text)
              : Double.NaN;
      if (!(value >= least && value <= most)) {
        throw new BadInputException(
            file,
            "the EDF header's "
                + Text.brief(what)
                + " is '"
                + Text.brief(text)
                + "', so the file is damaged or not EDF",
            "copy or export it again");
      }
      return value;
    }
  }
}
