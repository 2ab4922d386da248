package org.topofm.input.recording;

import org.jspecify.annotations.Nullable;

/**
 * One signal of a recording.
 *
 * @param label the name in the file
 * @param electrode its 10-5 name, if it has one
 * @param leftOut why the analysis does not use it; null if it does
 */
public record Channel(String label, @Nullable String electrode, @Nullable String leftOut) {
  public static final String MARKED_BAD = "excluded or marked bad";

  /** The name in output columns. */
  public String name() {
    return electrode != null ? electrode : label;
  }
}
