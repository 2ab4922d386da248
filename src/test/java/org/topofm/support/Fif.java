package org.topofm.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Writes the tags of a FIF file that topofm reads, at 100 Hz. */
public final class Fif {
  private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();

  private Fif() {
    tag(100, 31, new byte[20]);
  }

  /** A file of EEG channels in microvolts. One named like a trigger line is one. */
  public static Fif of(List<String> channels) {
    return new Fif()
        .block(
            101,
            info -> {
              info.floats(201, 100);
              for (String name : channels) {
                info.tag(
                    203,
                    30,
                    ByteBuffer.allocate(96)
                        .putInt(8, name.matches("STI.*|Status") ? 3 : 2)
                        .putFloat(12, 1)
                        .putFloat(16, 1)
                        .put(80, name.getBytes(UTF_8))
                        .array());
              }
            });
  }

  /** A file of events alone: a sample and a code for each. */
  public static Fif events(int[] samples, int[] codes) {
    return new Fif().listing(samples, codes, "");
  }

  /** Raw data in buffers of a second, after {@code skipped} of them. */
  public Fif raw(double[][] values, int skipped) {
    return block(
        102,
        raw -> {
          raw.ints(301, skipped);
          for (int from = 0; from < values[0].length; from += 100) {
            raw.floats(
                300,
                IntStream.range(from, from + 100)
                    .boxed()
                    .flatMapToDouble(t -> Stream.of(values).mapToDouble(channel -> channel[t]))
                    .toArray());
          }
        });
  }

  /** Epochs whose event lies at their sample {@code zero}. */
  public Fif epochs(double[][][] values, int zero) {
    double[] flat = Stream.of(values).flatMap(Stream::of).flatMapToDouble(Arrays::stream).toArray();
    ByteBuffer matrix = ByteBuffer.allocate(8 * flat.length + 16);
    Arrays.stream(flat).forEach(matrix::putDouble);
    matrix.putInt(values[0][0].length).putInt(values[0].length).putInt(values.length).putInt(3);
    return block(373, epochs -> epochs.ints(208, -zero).tag(302, 0x40000005, matrix.array()));
  }

  /** The events of its epochs. {@code names} is such as {@code left:1;right:2}. */
  public Fif listing(int[] samples, int[] codes, String names) {
    return block(
        361,
        list ->
            list.ints(
                    3561,
                    IntStream.range(0, samples.length)
                        .flatMap(e -> IntStream.of(samples[e], 0, codes[e]))
                        .toArray())
                .text(206, names));
  }

  public Fif metadata(String json) {
    return block(3811, block -> block.text(206, json));
  }

  public Fif projector(String channels, boolean applied) {
    return block(314, block -> block.text(3417, channels).ints(3560, applied ? 1 : 0));
  }

  public Path write(Path file) {
    return Writers.bytes(file, bytes.toByteArray());
  }

  private Fif block(int kind, Consumer<Fif> content) {
    content.accept(ints(104, kind));
    return ints(105, kind);
  }

  private Fif ints(int kind, int... values) {
    ByteBuffer data = ByteBuffer.allocate(4 * values.length);
    Arrays.stream(values).forEach(data::putInt);
    return tag(kind, 3, data.array());
  }

  private Fif floats(int kind, double... values) {
    ByteBuffer data = ByteBuffer.allocate(4 * values.length);
    Arrays.stream(values).forEach(value -> data.putFloat((float) value));
    return tag(kind, 4, data.array());
  }

  private Fif text(int kind, String text) {
    return tag(kind, 10, text.getBytes(UTF_8));
  }

  private Fif tag(int kind, int type, byte[] data) {
    bytes.writeBytes(
        ByteBuffer.allocate(16 + data.length)
            .putInt(kind)
            .putInt(type)
            .putInt(data.length)
            .putInt(0)
            .put(data)
            .array());
    return this;
  }
}
