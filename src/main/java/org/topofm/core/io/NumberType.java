package org.topofm.core.io;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Optional;

/** How one number is stored in a binary file. One of three bytes is always little-endian. */
public enum NumberType {
  I1,
  U1,
  I2,
  U2,
  I3,
  I4,
  U4,
  I8,
  U8,
  F2,
  F4,
  F8;

  /** The type with this NumPy code, such as {@code f4}. */
  public static Optional<NumberType> ofNumpy(String code) {
    return Arrays.stream(values()).filter(type -> type.name().equalsIgnoreCase(code)).findFirst();
  }

  public int bytes() {
    return name().charAt(1) - '0';
  }

  /** The number that starts at byte {@code at}. */
  public double get(ByteBuffer buffer, int at) {
    return switch (this) {
      case I1 -> buffer.get(at);
      case U1 -> buffer.get(at) & 0xFF;
      case I2 -> buffer.getShort(at);
      case U2 -> buffer.getChar(at);
      case I3 -> buffer.getChar(at) | (buffer.get(at + 2) << 16);
      case I4 -> buffer.getInt(at);
      case U4 -> (double) Integer.toUnsignedLong(buffer.getInt(at));
      case I8 -> (double) buffer.getLong(at);
      case U8 -> (double) (buffer.getLong(at) >>> 1) * 2 + (double) (buffer.getLong(at) & 1);
      case F2 -> half(buffer.getChar(at));
      case F4 -> buffer.getFloat(at);
      case F8 -> buffer.getDouble(at);
    };
  }

  private static double half(int bits) {
    int exponent = (bits >> 10) & 31;
    int fraction = bits & 1023;
    double size =
        exponent == 31
            ? Double.NaN
            : exponent == 0
                ? Math.scalb((double) fraction, -24)
                : Math.scalb(1024.0 + fraction, exponent - 25);
    return bits >= 0x8000 ? -size : size;
  }
}
