package org.topofm.support;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.lang3.StringUtils;
import org.topofm.core.Text;

/** Writes NumPy's files from their specification. */
public final class Numpy {
  private Numpy() {}

  /** An array of float64, whose {@code value} is asked by its indices. */
  public static byte[] array(int[] shape, boolean fortran, ToDoubleFunction<int[]> value) {
    int size = Arrays.stream(shape).reduce(1, (a, b) -> a * b);
    ByteBuffer bytes = ByteBuffer.allocate(8 * size).order(LITTLE_ENDIAN);
    for (int at = 0; at < size; at++) {
      bytes.putDouble(value.applyAsDouble(indices(shape, fortran, at)));
    }
    return file("<f8", shape, fortran, bytes.array());
  }

  /** The indices of the value that is stored at a place. */
  public static int[] indices(int[] shape, boolean fortran, int at) {
    int[] index = new int[shape.length];
    for (int step = 0, rest = at; step < shape.length; step++) {
      int axis = fortran ? step : shape.length - 1 - step;
      index[axis] = rest % shape[axis];
      rest /= shape[axis];
    }
    return index;
  }

  public static byte[] vector(double... values) {
    return array(new int[] {values.length}, false, index -> values[index[0]]);
  }

  public static byte[] scalar(double value) {
    return array(new int[0], false, index -> value);
  }

  public static byte[] strings(List<String> texts) {
    return file(
        "<U8",
        new int[] {texts.size()},
        false,
        texts.stream()
            .map(text -> StringUtils.rightPad(text, 8, '\0'))
            .collect(Collectors.joining())
            .getBytes(Charset.forName("UTF-32LE")));
  }

  /** An array of Python objects, whose pickle is no real one. */
  public static byte[] objects(int count) {
    return file("|O", new int[] {count}, false, new byte[] {(byte) 0x80, 3, '.'});
  }

  public static Path npz(Path file, Map<String, byte[]> arrays) {
    return Archives.zip(
        file,
        arrays.entrySet().stream()
            .collect(Collectors.toMap(each -> each.getKey() + ".npy", Map.Entry::getValue)));
  }

  private static byte[] file(String type, int[] shape, boolean fortran, byte[] values) {
    String sides =
        Arrays.stream(shape).mapToObj(side -> side + ",").collect(Collectors.joining(" "));
    String header =
        Text.format(
            "%-117s\n",
            "{'descr': '"
                + type
                + "', 'fortran_order': "
                + (fortran ? "True" : "False")
                + ", 'shape': ("
                + sides
                + "), }");
    return ArrayUtils.addAll(("\u0093NUMPY\1\0\166\0" + header).getBytes(ISO_8859_1), values);
  }
}
