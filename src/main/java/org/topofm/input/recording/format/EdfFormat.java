package org.topofm.input.recording.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.IntUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.topofm.core.BadInputException;
import org.topofm.core.Text;
import org.topofm.core.io.Binary;
import org.topofm.core.io.NumberType;
import org.topofm.input.recording.Event;
import org.topofm.input.recording.RawRecording;
import org.topofm.input.recording.ReadOptions;

/** EDF, EDF+ and BDF (Kemp et al., 1992; Kemp and Olivan, 2003). */
final class EdfFormat implements Format {
  private static final int FIXED = 256;

  /**
   * The widths of a signal's fields: label, transducer, unit, four range limits, filter, samples a
   * record.
   */
  private static final int[] WIDTHS = {16, 80, 8, 8, 8, 8, 8, 80, 8};

  /** Neuracle's files of events hold this signal, as a file needs one. */
  private static final String DUMMY = "Empty Event Data";

  @Override
  public List<String> extensions() {
    return List.of("edf", "bdf", "rec");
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
      Fields fixed = fixed(file, channel);
      Fields fields = perSignal(fixed, channel);
      List<EdfSamples.Signal> all = signals(fields, fixed.count(), fixed.width());
      List<EdfSamples.Signal> signals = all.stream().filter(EdfFormat::holdsSamples).toList();
      if (signals.isEmpty()) {
        throw new BadInputException(
            file,
            "it holds annotations only, and no signal",
            "give the recording that these annotations belong to");
      }

      double seconds = fixed.number(244, 8, "record duration", 1e-7, 1e8);
      EdfSamples.Records layout = records(fixed, all);
      RecordFile records = RecordFile.of(layout, signals, seconds, options);
      EdfAnnotations notes =
          EdfAnnotations.read(
              channel,
              layout,
              ofAnnotations(all),
              seconds,
              fixed.text(192, 5).endsWith("+D")
                  ? seconds / records.perRecord() / 2
                  : Double.POSITIVE_INFINITY);
      RawRecording raw =
          records.recording(
              notes.pauses(),
              (long) fixed.number(236, 8, "number of records", -1, 1e8),
              signal -> field(fields, all.size(), all.indexOf(signal), 7));
      describe(fixed, fields, fixed.count(), raw.setup);
      notes.marks().forEach(raw::annotate);
      return raw;
    }
  }

  /** A trigger is read at its own rate. BioSemi's is the low 16 bits of the stored number. */
  private static List<EdfSamples.Signal> ofAnnotations(List<EdfSamples.Signal> all) {
    return all.stream().filter(signal -> annotations(signal.label())).toList();
  }

  /** The annotations of a file that holds nothing else. */
  static List<Event> annotationsOf(Path file) throws IOException {
    try (FileChannel channel = FileChannel.open(file)) {
      Fields fixed = fixed(file, channel);
      List<EdfSamples.Signal> all =
          signals(perSignal(fixed, channel), fixed.count(), fixed.width());
      return EdfAnnotations.read(
              channel, records(fixed, all), ofAnnotations(all), 0, Double.POSITIVE_INFINITY)
          .marks();
    }
  }

  /** The second of the day at which a file starts, if it is an EDF that says so. */
  static OptionalDouble startOf(Path file) {
    byte[] head = Binary.head(file, FIXED);
    Matcher time =
        Pattern.compile("(\\d\\d)\\D(\\d\\d)\\D(\\d\\d)")
            .matcher(new EdfFormat().recognises(head) ? new Fields(file, head).text(176, 8) : "");
    return time.matches()
        ? OptionalDouble.of(
            IntStream.of(1, 2, 3)
                .map(part -> Integer.parseInt(time.group(part)))
                .reduce(0, (sum, part) -> 60 * sum + part))
        : OptionalDouble.empty();
  }

  /** The whole records that the file holds. */
  private static EdfSamples.Records records(Fields fixed, List<EdfSamples.Signal> all)
      throws IOException {
    return EdfSamples.Records.of(fixed.file, FIXED * (fixed.count() + 1L), all, Long.MAX_VALUE);
  }

  /** Whether a file is an EDF of annotations alone, such as a hypnogram. */
  static boolean annotationsOnly(Path file) {
    try (FileChannel channel = FileChannel.open(file)) {
      Fields fixed = fixed(file, channel);
      return signals(perSignal(fixed, channel), fixed.count(), fixed.width()).stream()
          .noneMatch(EdfFormat::holdsSamples);
    } catch (IOException | BadInputException e) {
      return false;
    }
  }

  private static Fields fixed(Path file, FileChannel channel) throws IOException {
    return new Fields(file, Binary.read(channel, 0, FIXED, ByteBuffer.allocate(FIXED)).array());
  }

  private static Fields perSignal(Fields fixed, FileChannel channel) throws IOException {
    int size = FIXED * fixed.count();
    return new Fields(
        fixed.file, Binary.read(channel, FIXED, size, ByteBuffer.allocate(size)).array());
  }

  private static boolean holdsSamples(EdfSamples.Signal signal) {
    return !annotations(signal.label())
        && signal.perRecord() > 0
        && !signal.label().equalsIgnoreCase(DUMMY);
  }

  /** The set-up, from the recording's and the signals' fields. The patient's is never read. */
  private static void describe(Fields fixed, Fields fields, int count, Map<String, String> setup) {
    setup.put("file format", fixed.width() == 3 ? "bdf" : "edf");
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
    setup.put(RawRecording.EQUIPMENT, (equipment + " " + values(fields, count, 1)).strip());
    setup.put(RawRecording.FILTERS, values(fields, count, 7));
  }

  /** The different values that the signals have in one field. */
  private static String values(Fields fields, int count, int field) {
    return String.join(
            " ",
            IntStream.range(0, count)
                .mapToObj(s -> field(fields, count, s, field))
                .distinct()
                .sorted()
                .toList())
        .strip();
  }

  private static String field(Fields fields, int count, int signal, int field) {
    return fields.text(
        count * Arrays.stream(WIDTHS, 0, field).sum() + signal * WIDTHS[field], WIDTHS[field]);
  }

  private static boolean annotations(String label) {
    return label.matches("(?i)[EB]DF Annotations");
  }

  private static List<EdfSamples.Signal> signals(Fields fields, int count, int width) {
    List<EdfSamples.Signal> signals = new ArrayList<>();
    int offset = 0;
    for (int s = 0; s < count; s++) {
      int signal = s;
      IntUnaryOperator at =
          field -> count * Arrays.stream(WIDTHS, 0, field).sum() + signal * WIDTHS[field];
      String label = fields.text(at.applyAsInt(0), WIDTHS[0]);
      double most = (double) (RecordFile.LARGEST_RECORD - offset) / width;
      String samples = "samples a record of '" + label + "'";
      int perRecord = (int) fields.number(at.applyAsInt(8), WIDTHS[8], samples, 0, most);
      double[] limits = new double[4];
      for (int field = 3; field <= 6 && !annotations(label); field++) {
        String what = "range of '" + label + "'";
        limits[field - 3] = fields.number(at.applyAsInt(field), WIDTHS[field], what, -1e30, 1e30);
      }
      signals.add(
          EdfSamples.Signal.of(
              label,
              offset,
              width == 3 ? NumberType.I3 : NumberType.I2,
              perRecord,
              limits,
              RawRecording.microvolts(field(fields, count, s, 2))));
      offset += perRecord * width;
    }
    return signals;
  }

  /** Fixed-width text fields. */
  private record Fields(Path file, byte[] bytes) {
    /** The number of signals, if these are the header's fixed fields. */
    int count() {
      return (int) number(252, 4, "number of signals", 1, 9999);
    }

    /** The bytes of a sample, if these are the header's fixed fields. */
    int width() {
      return bytes[0] == (byte) 0xFF ? 3 : 2;
    }

    String text(int at, int length) {
      return Text.trim(Binary.text(bytes, at, length));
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
