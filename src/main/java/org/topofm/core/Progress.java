package org.topofm.core;

/** One running stage. Any thread may advance it. */
public interface Progress extends AutoCloseable {
  void advance(long steps);

  /** Takes steps that need no work, such as cache hits, off the total. */
  default void skip(long steps) {}

  @Override
  default void close() {}
}
