package org.topofm.input.recording.format;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.util.Objects.requireNonNull;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import org.topofm.core.BadInputException;
import org.topofm.core.io.Binary;
import org.topofm.core.io.NumberType;
import org.topofm.core.math.Fourier;
import org.topofm.input.recording.Samples;

/**
 * Decodes the records of an EDF, BDF or GDF file. A slower channel is brought to the recording's
 * rate by Fourier interpolation. A faster one is never analysed, and is only thinned.
 */
final class EdfSamples implements Samples {
  private static final int READ_BYTES = 1 << 20;

  /**
   * A slower channel is interpolated in stretches of about this many samples, each with a margin.
   */
  private static final int STRETCH = 1 << 17;

  private final Records layout;
  private final List<Signal> signals;

  /** The samples of a record at the recording's rate. */
  private final int perRecord;

  /** The first record of each unbroken run, and the record count. */
  private final TreeSet<Integer> edges;

  private final Map<Integer, Stretch> lastStretch = new ConcurrentHashMap<>();

  /** One signal: where it starts in a record, and the line from stored numbers to microvolts. */
  record Signal(
      String label,
      int offset,
      NumberType type,
      int perRecord,
      double gain,
      double shift,
      boolean voltage) {
    /** {@code limits} are the least and greatest value in its {@code unit}, and then as stored. */
    static Signal of(
        String label,
        int offset,
        NumberType type,
        int perRecord,
        double[] limits,
        OptionalDouble unit) {
      // A channel without a range, as some write their trigger, keeps its stored numbers.
      boolean ranged = limits[1] != limits[0] && limits[3] != limits[2];
      double gain = ranged ? (limits[1] - limits[0]) / (limits[3] - limits[2]) : 1;
      double shift = ranged ? unit.orElse(1) * (limits[0] - gain * limits[2]) : 0;
      return new Signal(
          label, offset, type, perRecord, unit.orElse(1) * gain, shift, unit.isPresent());
    }

    int bytes() {
      return perRecord * type.bytes();
    }
  }

  private record Stretch(int from, double[] values) {}

  /** Where the records lie: from byte {@code start}, each of {@code bytes}. */
  record Records(Path file, long start, int bytes, int count) {
    /** The whole records that a file holds, up to {@code most}. */
    static Records of(Path file, long start, List<Signal> all, long most) throws IOException {
      int bytes = all.stream().mapToInt(Signal::bytes).sum();
      long count = Math.max(0, Files.size(file) - start) / Math.max(1, bytes);
      if (count == 0 && Files.size(file) > start) {
        throw new EOFException();
      }
      return new Records(
          file, start, bytes, (int) Math.min(Math.min(Integer.MAX_VALUE, most), count));
    }

    long position(int record) {
      return start + (long) record * bytes;
    }
  }

  EdfSamples(Records layout, List<Signal> signals, int perRecord, List<Integer> gaps) {
    this.layout = layout;
    this.signals = signals;
    this.perRecord = perRecord;
    edges = new TreeSet<>(gaps);
    edges.addAll(List.of(0, layout.count()));
  }

  @Override
  public double[][] read(int[] channels, int from, int count) {
    List<Signal> plain =
        Arrays.stream(channels)
            .mapToObj(signals::get)
            .filter(signal -> signal.perRecord() == perRecord)
            .toList();
    Iterator<double[]> direct = List.of(stored(plain, perRecord, 0, from, count)).iterator();
    double[][] values = new double[channels.length][];
    for (int i = 0; i < channels.length; i++) {
      Signal signal = signals.get(channels[i]);
      values[i] =
          signal.perRecord() == perRecord
              ? direct.next()
              : signal.perRecord() < perRecord
                  ? interpolated(channels[i], from, count)
                  : thinned(signal, from, count);
    }
    return values;
  }

  private double[] thinned(Signal signal, int from, int count) {
    double[] values = new double[count];
    for (int done = 0; done < count; ) {
      int record = (from + done) / perRecord;
      double[] all = stored(List.of(signal), signal.perRecord(), record, 0, signal.perRecord())[0];
      for (int t = (from + done) % perRecord; t < perRecord && done < count; t++) {
        values[done++] = all[(int) ((long) t * all.length / perRecord)];
      }
    }
    return values;
  }

  /** Signals of one rate, at that rate, with samples counted from the record {@code origin}. */
  private double[][] stored(List<Signal> wanted, int perRecord, int origin, int from, int count) {
    int recordBytes = layout.bytes();
    double[][] values = new double[wanted.size()][count];
    int end = (from + count - 1) / perRecord + 1;
    int step = Math.min(end - from / perRecord, Math.max(1, READ_BYTES / recordBytes));
    ByteBuffer buffer = ByteBuffer.allocate(step * recordBytes).order(LITTLE_ENDIAN);
    try (FileChannel channel = FileChannel.open(layout.file())) {
      for (int first = from / perRecord; first < end && !wanted.isEmpty(); first += step) {
        int records = Math.min(step, end - first);
        Binary.read(channel, layout.position(origin + first), records * recordBytes, buffer);
        for (int r = 0; r < records; r++) {
          int base = (first + r) * perRecord;
          int skip = Math.max(0, from - base);
          for (int s = 0; s < values.length; s++) {
            decode(
                buffer,
                r * recordBytes + wanted.get(s).offset() + skip * wanted.get(s).type().bytes(),
                wanted.get(s),
                values[s],
                base + skip - from,
                Math.min(perRecord, from + count - base) - skip);
          }
        }
      }
    } catch (IOException e) {
      throw BadInputException.unreadable(layout.file(), e);
    }
    return values;
  }

  private void decode(ByteBuffer buffer, int at, Signal signal, double[] into, int to, int count) {
    double gain = signal.gain();
    double shift = signal.shift();
    int size = signal.type().bytes();
    NumberType type = signal.type();
    if (type == NumberType.I2) {
      for (int t = 0; t < count; t++) {
        into[to + t] = gain * buffer.getShort(at + 2 * t) + shift;
      }
    } else {
      for (int t = 0; t < count; t++) {
        into[to + t] = gain * type.get(buffer, at + size * t) + shift;
      }
    }
  }

  private double[] interpolated(int channel, int from, int count) {
    double[] values = new double[count];
    for (int done = 0; done < count; ) {
      int at = from + done;
      Stretch stretch = lastStretch.get(channel);
      if (stretch == null
          || at < stretch.from()
          || at >= stretch.from() + stretch.values().length) {
        stretch = stretch(signals.get(channel), at / perRecord);
        lastStretch.put(channel, stretch);
      }
      int part = Math.min(count - done, stretch.from() + stretch.values().length - at);
      System.arraycopy(stretch.values(), at - stretch.from(), values, done, part);
      done += part;
    }
    return values;
  }

  /** The stretch that holds a record. It never spans a gap. */
  private Stretch stretch(Signal signal, int record) {
    int runStart = requireNonNull(edges.floor(record));
    int runEnd = requireNonNull(edges.higher(record));
    int size = Math.max(1, STRETCH / perRecord);
    int first = runStart + (record - runStart) / size * size;
    int last = Math.min(runEnd, first + size);
    int before = Math.min(first - runStart, 1 + size / 8);
    int records = before + last - first + Math.min(runEnd - last, 1 + size / 8);
    int n = records * signal.perRecord();
    int m = records * perRecord;
    double[] narrow =
        smoothed(stored(List.of(signal), signal.perRecord(), first - before, 0, n)[0], m);
    return new Stretch(
        first * perRecord,
        Arrays.copyOfRange(narrow, before * perRecord, (before + last - first) * perRecord));
  }

  /** Pads the spectrum of {@code x} with zeros up to {@code length}. */
  private static double[] smoothed(double[] x, int length) {
    double[] spectrum = Fourier.spectrum(x, x.length);
    double[] wide = new double[2 * length];
    // Only the real part is kept, so each positive frequency stands in for its mirror image too.
    for (int k = 0; k <= x.length / 2; k++) {
      for (int part = 0; part < 2; part++) {
        wide[2 * k + part] =
            spectrum[2 * k + part] * (k == 0 || 2 * k == x.length ? 1 : 2) * length / x.length;
      }
    }
    Fourier.inverse(wide);
    return Fourier.real(wide);
  }
}
