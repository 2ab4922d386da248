package org.topofm.core.io;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.topofm.core.BadInputException;
import org.topofm.core.Text;
import org.topofm.core.math.Floats;

/** The header of NumPy's .npy format, versions 1 to 3. */
public record Npy(NumberType type, ByteOrder order, boolean fortran, long[] shape, int offset) {
  private static final String MAGIC = "\u0093NUMPY";
  private static final int LENGTH = 128;

  /**
   * A matrix's header. Its length never changes, so it can be rewritten once the rows are counted.
   */
  public static byte[] header(NumberType type, long rows, long columns) {
    String fields =
        "{'descr': '<"
            + Text.lower(type.name())
            + "', 'fortran_order': False, 'shape': ("
            + rows
            + ", "
            + columns
            + "), }";
    return ByteBuffer.allocate(LENGTH)
        .order(LITTLE_ENDIAN)
        .put(MAGIC.getBytes(ISO_8859_1))
        .put((byte) 1)
        .put((byte) 0)
        .putShort((short) (LENGTH - 10))
        .put((fields + " ".repeat(LENGTH - 11 - fields.length()) + "\n").getBytes(ISO_8859_1))
        .array();
  }

  /** Floats as little-endian bytes. */
  public static byte[] bytes(float[] values) {
    ByteBuffer buffer = ByteBuffer.allocate(values.length * Float.BYTES).order(LITTLE_ENDIAN);
    buffer.asFloatBuffer().put(values);
    return buffer.array();
  }

  public static byte[] bytes(double[] values) {
    ByteBuffer buffer = ByteBuffer.allocate(values.length * Double.BYTES).order(LITTLE_ENDIAN);
    buffer.asDoubleBuffer().put(values);
    return buffer.array();
  }

  /** Reads a file that holds a matrix of any type and order. */
  public static float[][] readMatrix(Path file) {
    Npy header = of(file);
    long[] shape = header.shape;
    if (shape.length != 2
        || Math.min(shape[0], shape[1]) == 0
        || Math.max(shape[0], shape[1]) > 1 << 24) {
      throw new BadInputException(
          file,
          "the array has the shape " + Arrays.toString(shape),
          "save a matrix of rows by features");
    }
    float[][] lines = new float[(int) shape[header.fortran ? 1 : 0]][];
    int length = (int) shape[header.fortran ? 0 : 1];
    Arrays.setAll(lines, line -> Floats.narrow(header.values(file, (long) line * length, length)));
    return header.fortran ? Floats.transpose(lines) : lines;
  }

  /** A file's header. */
  public static Npy of(Path file) {
    return parse(file, Binary.head(file, 1 << 16), file.toFile().length());
  }

  /** The header of a file that starts with these bytes. Its length is where the values start. */
  private static String text(byte[] head) {
    ByteBuffer buffer = ByteBuffer.wrap(head).order(LITTLE_ENDIAN);
    long offset =
        head.length < 12
            ? 0
            : head[6] == 1
                ? 10L + buffer.getChar(8)
                : 12 + Integer.toUnsignedLong(buffer.getInt(8));
    return offset > head.length ? "" : new String(head, 0, (int) offset, ISO_8859_1);
  }

  /** Whether a file holds Python objects, which only unpickling could read. */
  public static boolean pickled(Path file) {
    return text(Binary.head(file, 1 << 16)).contains("'|O'");
  }

  /** The strings of a file that holds an array of them. */
  public static Optional<List<String>> strings(Path file) throws IOException {
    String text = text(Binary.head(file, 1 << 16));
    Matcher kind = Pattern.compile("'descr':\\s*'([<>|=])([US])([1-9]\\d{0,3})'").matcher(text);
    if (!kind.find()) {
      return Optional.empty();
    }
    boolean wide = kind.group(2).equals("U");
    Charset charset =
        wide ? Charset.forName(kind.group(1).equals(">") ? "UTF-32BE" : "UTF-32LE") : UTF_8;
    int size = Integer.parseInt(kind.group(3)) * (wide ? 4 : 1);
    byte[] bytes = Files.readAllBytes(file);
    return Optional.of(
        IntStream.range(0, (bytes.length - text.length()) / size)
            .mapToObj(
                i -> new String(bytes, text.length() + i * size, size, charset).replace("\0", ""))
            .toList());
  }

  /** Some of a file's values, in the order in which they are stored. */
  public double[] values(Path file, long from, int count) {
    double[] values = new double[count];
    int size = type.bytes();
    ByteBuffer buffer = ByteBuffer.allocate(Math.min(count, 1 << 16) * size).order(order);
    try (FileChannel channel = FileChannel.open(file)) {
      for (int done = 0; done < count; ) {
        int part = Math.min(count - done, buffer.capacity() / size);
        Binary.read(channel, offset + (from + done) * size, part * size, buffer);
        for (int i = 0; i < part; i++) {
          values[done++] = type.get(buffer, i * size);
        }
      }
    } catch (IOException e) {
      throw BadInputException.unreadable(file, e);
    }
    return values;
  }

  public static boolean matches(byte[] head) {
    return new String(head, ISO_8859_1).startsWith(MAGIC);
  }

  /**
   * Parses the first bytes of a file of {@code size} bytes, and checks the shape against that size.
   */
  public static Npy parse(Object where, byte[] head, long size) {
    String fix = "save a numeric array again with numpy.save";
    if (head.length < 12 || !matches(head)) {
      throw new BadInputException(where, "not an NPY file", fix);
    }
    String text = text(head).replace("'|b1'", "'|u1'");
    int offset = text.length();
    Matcher descr = Pattern.compile("'descr':\\s*'([<>|=])([fiu][1248])'").matcher(text);
    Matcher dimensions =
        Pattern.compile("'shape':\\s*\\(((?:\\s*\\d{1,12}L?\\s*(?:,|(?=\\)))){0,8})\\s*\\)")
            .matcher(text);
    Optional<NumberType> type =
        descr.find() ? NumberType.ofNumpy(descr.group(2)) : Optional.empty();
    if (type.isEmpty() || !dimensions.find()) {
      throw new BadInputException(
          where, "the NPY header is damaged, or the array does not hold plain real numbers", fix);
    }
    long[] shape =
        Text.split(dimensions.group(1), "[,L]").stream().mapToLong(Long::parseLong).toArray();
    double needed =
        Arrays.stream(shape).asDoubleStream().reduce(type.get().bytes(), (a, b) -> a * b);
    if (offset + needed > size) {
      throw new BadInputException(
          where,
          "the file is cut off: shape "
              + Arrays.toString(shape)
              + " does not fit in "
              + size
              + " bytes",
          fix);
    }
    return new Npy(
        type.get(),
        descr.group(1).equals(">") ? ByteOrder.BIG_ENDIAN : LITTLE_ENDIAN,
        text.matches("(?s).*'fortran_order':\\s*True.*"),
        shape,
        offset);
  }
}
