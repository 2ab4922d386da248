package org.topofm.network;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.topofm.core.io.NumberType;

/** Float values in row-major order. */
public record Tensor(long[] shape, float[] values) {
  /**
   * The most values that a tensor of a weight file may have; ResNet-18's largest has 2.4 million.
   */
  static final int LARGEST = 1 << 24;

  /** How many values a shape holds. */
  public static int count(long[] shape) {
    long count = 1;
    for (long side : shape) {
      if (side < 0 || side > LARGEST || count * side > LARGEST) {
        throw new IllegalArgumentException("a tensor has the shape " + Arrays.toString(shape));
      }
      count *= side;
    }
    return (int) count;
  }

  /** Decodes a whole little-endian buffer. */
  public static Tensor of(long[] shape, NumberType type, ByteBuffer data) {
    if ((long) count(shape) * type.bytes() != data.remaining()) {
      throw new IllegalArgumentException("a tensor's size does not match its shape");
    }
    ByteBuffer bytes = data.slice().order(LITTLE_ENDIAN);
    float[] values = new float[count(shape)];
    if (type == NumberType.F4) {
      bytes.asFloatBuffer().get(values);
    } else {
      for (int i = 0; i < values.length; i++) {
        values[i] = (float) type.get(bytes, i * type.bytes());
      }
    }
    return new Tensor(shape, values);
  }
}
