package org.topofm.core.math;

import java.nio.FloatBuffer;
import org.bytedeco.javacpp.FloatPointer;

/** Native memory that is kept from call to call, and grows when a call needs more. */
public final class NativeFloats implements AutoCloseable {
  /** The bytes of a cache line. */
  private static final int ALIGNMENT = 64;

  private FloatPointer memory = new FloatPointer();
  private FloatBuffer values = FloatBuffer.allocate(0);
  private long first;

  /** Makes room for this many values. If it has to grow, what it held is lost. */
  public NativeFloats reserve(long count) {
    if (count > values.capacity()) {
      close();
      Matrices.load();
      memory = new FloatPointer(count + ALIGNMENT / Float.BYTES);
      first = (-memory.address() & (ALIGNMENT - 1)) / Float.BYTES;
      values = at(0).limit(first + count).asBuffer().slice();
    }
    return this;
  }

  public void put(int at, float[] source, int from, int count) {
    values.put(at, source, from, count);
  }

  public void get(int at, float[] target, int from, int count) {
    values.get(at, target, from, count);
  }

  FloatPointer at(long index) {
    return new FloatPointer(memory).position(first + index);
  }

  /** Frees the memory. It can be reserved again. */
  @Override
  public void close() {
    values = FloatBuffer.allocate(0);
    memory.close();
  }
}
