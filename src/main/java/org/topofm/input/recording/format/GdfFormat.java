package org.topofm.input.recording.format;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.lang3.math.NumberUtils;
import org.topofm.core.BadInputException;
import org.topofm.core.Text;
import org.topofm.core.io.Binary;
import org.topofm.core.io.NumberType;
import org.topofm.input.recording.Event;
import org.topofm.input.recording.RawRecording;
import org.topofm.input.recording.ReadOptions;

/**
 * GDF 1 and 2 (Schlögl, 2006): records as in EDF under a binary header, and then a table of events.
 */
final class GdfFormat implements Format {
  private static final int BLOCK = 256;

  private static final Map<Integer, NumberType> TYPES =
      Map.ofEntries(
          Map.entry(1, NumberType.I1),
          Map.entry(2, NumberType.U1),
          Map.entry(3, NumberType.I2),
          Map.entry(4, NumberType.U2),
          Map.entry(5, NumberType.I4),
          Map.entry(6, NumberType.U4),
          Map.entry(7, NumberType.I8),
          Map.entry(8, NumberType.U8),
          Map.entry(16, NumberType.F4),
          Map.entry(17, NumberType.F8),
          Map.entry(279, NumberType.I3));

  /** The codes of ISO 11073 for volts, millivolts, microvolts and nanovolts. */
  private static final Map<Integer, String> UNITS =
      Map.of(4256, "V", 4274, "mV", 4275, "uV", 4276, "nV");

  /** The event that starts a new run, and the bit of an event that ends an earlier one. */
  private static final int NEW_RUN = 0x7FFE;

  private static final int END = 0x8000;

  @Override
  public List<String> extensions() {
    return List.of("gdf");
  }

  @Override
  public boolean recognises(byte[] head) {
    return new String(head, ISO_8859_1).matches("(?s)GDF ?\\d\\.\\d.*");
  }

  @Override
  public RawRecording read(Path file, ReadOptions options) throws IOException {
    try (FileChannel channel = FileChannel.open(file)) {
      ByteBuffer fixed = bytes(channel, 0, BLOCK);
      double version = NumberUtils.toDouble(text(fixed, 3, 5));
      require(file, text(fixed, 0, 3).equals("GDF") && version > 0 && version < 3, "version");
      boolean old = version < 1.9;
      int count = old ? fixed.getInt(252) : fixed.getChar(252);
      RawRecording.checkSize(file, count, 1);
      long start = old ? fixed.getLong(184) : (long) BLOCK * fixed.getChar(184);
      require(file, start >= BLOCK * (count + 1L), "length");
      double seconds =
          version >= 2.21 ? fixed.getDouble(244) : (double) fixed.getInt(244) / fixed.getInt(248);
      require(file, seconds >= 1e-7 && seconds <= 1e8, "record duration");
      ByteBuffer fields = bytes(channel, BLOCK, BLOCK * count);
      List<EdfSamples.Signal> all = signals(file, fields, count, old);
      long declared = fixed.getLong(236);
      EdfSamples.Records layout =
          EdfSamples.Records.of(file, start, all, declared < 0 ? Long.MAX_VALUE : declared);
      RawRecording raw =
          RecordFile.of(
                  layout,
                  all.stream().filter(signal -> signal.perRecord() > 0).toList(),
                  seconds,
                  options)
              .recording(
                  Collections.emptySortedMap(),
                  declared,
                  signal -> filters(fields, count, all.indexOf(signal), old));
      if (declared == layout.count() && layout.position(layout.count()) < channel.size()) {
        addEvents(channel, layout.position(layout.count()), version, raw);
      }
      return raw;
    }
  }

  /**
   * Each field stands once for every signal: the label, and from byte 96 the unit, the four limits,
   * the filters, the samples of a record and their type.
   */
  private static List<EdfSamples.Signal> signals(
      Path file, ByteBuffer fields, int count, boolean old) {
    List<EdfSamples.Signal> signals = new ArrayList<>();
    int offset = 0;
    for (int s = 0; s < count; s++) {
      String label = text(fields, 16 * s, 16);
      String unit =
          old
              ? text(fields, 96 * count + 8 * s, 8)
              : UNITS.getOrDefault(
                  (int) fields.getChar(102 * count + 2 * s), text(fields, 96 * count + 6 * s, 6));
      double[] limits = new double[4];
      for (int limit = 0; limit < 4; limit++) {
        limits[limit] =
            (old && limit > 1 ? NumberType.I8 : NumberType.F8)
                .get(fields, (104 + 8 * limit) * count + 8 * s);
      }
      int perRecord = fields.getInt(216 * count + 4 * s);
      NumberType type = TYPES.get(fields.getInt(220 * count + 4 * s));
      require(
          file,
          type != null
              && perRecord >= 0
              && (long) perRecord * type.bytes() <= RecordFile.LARGEST_RECORD - offset
              && Arrays.stream(limits).allMatch(Double::isFinite),
          "description of '" + Text.brief(label) + "'");
      signals.add(
          EdfSamples.Signal.of(
              label,
              offset,
              requireNonNull(type),
              perRecord,
              limits,
              RawRecording.microvolts(unit)));
      offset += signals.get(s).bytes();
    }
    return signals;
  }

  /**
   * A signal's filters in EDF's words. Version 2 has the low-pass and then the high-pass as
   * numbers.
   */
  private static String filters(ByteBuffer fields, int count, int signal, boolean old) {
    return old
        ? text(fields, 136 * count + 80 * signal, 80)
        : "LP:"
            + Text.number(fields.getFloat(204 * count + 4 * signal))
            + "Hz HP:"
            + Text.number(fields.getFloat(208 * count + 4 * signal))
            + "Hz";
  }

  /**
   * The table has all positions, which count from 1, then all codes, and in some modes channels and
   * durations.
   */
  private static void addEvents(FileChannel channel, long at, double version, RawRecording raw)
      throws IOException {
    ByteBuffer head = bytes(channel, at, 8);
    boolean lasting = (head.get(0) & 2) != 0;
    int count = version < 1.94 ? head.getInt(4) : head.getInt(0) >>> 8;
    double stated = version < 1.94 ? head.getInt(0) >>> 8 : head.getFloat(4);
    double rate = stated >= 1e-3 && stated <= 1e7 ? stated : raw.rate;
    long size = (lasting ? 12L : 6L) * count;
    if (count < 0 || size > Math.min(Integer.MAX_VALUE, channel.size() - at - 8)) {
      throw new EOFException();
    }
    ByteBuffer table = bytes(channel, at + 8, (int) size);
    Map<Integer, Integer> open = new HashMap<>();
    for (int e = 0; e < count; e++) {
      double onset = (NumberType.U4.get(table, 4 * e) - 1) / rate;
      int code = table.getChar(4 * count + 2 * e);
      Integer begun = code < END ? null : open.remove(code - END);
      if (begun != null) {
        Event event = raw.events.get(begun);
        raw.events.set(begun, event.at(event.onset(), Math.max(0, onset - event.onset())));
      } else if (code == NEW_RUN) {
        raw.breaks.add((int) Math.round(onset * raw.rate));
      } else {
        open.put(code, raw.events.size());
        raw.events.add(
            new Event(
                String.valueOf(code),
                onset,
                lasting ? NumberType.U4.get(table, 8 * count + 4 * e) / rate : 0));
      }
    }
  }

  private static ByteBuffer bytes(FileChannel channel, long at, int length) throws IOException {
    return Binary.read(channel, at, length, ByteBuffer.allocate(length).order(LITTLE_ENDIAN));
  }

  private static String text(ByteBuffer bytes, int at, int length) {
    byte[] field = new byte[length];
    bytes.get(at, field);
    return Text.trim(Binary.text(field, 0, length).replaceFirst("(?s)\0.*", ""));
  }

  private static void require(Path file, boolean sound, String what) {
    if (!sound) {
      throw new BadInputException(
          file,
          "the GDF header's " + what + " is not possible, so the file is damaged or not GDF",
          "copy or export it again");
    }
  }
}
