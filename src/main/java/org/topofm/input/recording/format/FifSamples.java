package org.topofm.input.recording.format;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.stream.Stream;
import org.topofm.core.BadInputException;
import org.topofm.core.io.Binary;
import org.topofm.core.io.NumberType;
import org.topofm.input.recording.Samples;
import org.topofm.input.recording.Span;

/** Samples in the pieces of one or more FIF files: buffers of a raw recording, or epochs. */
final class FifSamples implements Samples {
  private static final int CHUNK = 1 << 20;

  /** {@code interleaved} if the channel is the fastest index, as in buffers. */
  record Piece(Path file, long at, NumberType type, int length, boolean interleaved) {}

  private final NavigableMap<Integer, Piece> pieces;
  private final double[] scales;

  /** {@code pieces} go by their first sample. A sample that none holds was skipped, and is NaN. */
  FifSamples(NavigableMap<Integer, Piece> pieces, double[] scales) {
    this.pieces = pieces;
    this.scales = scales;
  }

  @Override
  public double[][] read(int[] channels, int from, int count) {
    double[][] values = new double[channels.length][count];
    Stream.of(values).forEach(row -> Arrays.fill(row, Double.NaN));
    int start = Objects.requireNonNullElse(pieces.floorKey(from), from);
    for (Map.Entry<Integer, Piece> entry : pieces.subMap(start, from + count).entrySet()) {
      Piece piece = entry.getValue();
      int first = Math.max(from, entry.getKey());
      int last = Math.min(from + count, entry.getKey() + piece.length());
      int step = Math.max(1, CHUNK / scales.length / piece.type().bytes());
      try (FileChannel channel = FileChannel.open(piece.file())) {
        for (int t = first; t < last; t += step) {
          copy(
              channel,
              piece,
              channels,
              new Span(t - entry.getKey(), Math.min(last, t + step) - entry.getKey()),
              values,
              t - from);
        }
      } catch (IOException e) {
        throw BadInputException.unreadable(piece.file(), e);
      }
    }
    return values;
  }

  private void copy(
      FileChannel channel, Piece piece, int[] channels, Span part, double[][] into, int to)
      throws IOException {
    int size = piece.type().bytes();
    int stride = piece.interleaved() ? scales.length * size : size;
    int count = part.to() - part.from();
    ByteBuffer bytes = ByteBuffer.allocate(count * stride);
    for (int c = 0; c < channels.length; c++) {
      if (c == 0 || !piece.interleaved()) {
        long row = piece.interleaved() ? 0 : (long) channels[c] * piece.length();
        Binary.read(channel, piece.at() + (row + part.from()) * stride, count * stride, bytes);
      }
      int offset = piece.interleaved() ? channels[c] * size : 0;
      for (int t = 0; t < count; t++) {
        into[c][to + t] = scales[channels[c]] * piece.type().get(bytes, offset + t * stride);
      }
    }
  }
}
