package org.topofm.core;

import org.jspecify.annotations.Nullable;

/**
 * Results were written, but not all that was asked for. The message says what is missing, and the
 * cause, if there is one, why. The command line exits 1.
 */
public final class UnfinishedException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public UnfinishedException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
