package org.topofm.cli;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.util.Optional;
import org.apache.commons.io.output.ProxyOutputStream;
import org.jspecify.annotations.Nullable;
import org.topofm.core.Text;

/** Standard output that remembers a failure, which {@code System.out} would swallow. */
final class StandardOutput extends ProxyOutputStream {
  private @Nullable String failure;

  StandardOutput() {
    super(new FileOutputStream(FileDescriptor.out));
  }

  @Override
  protected void handleIOException(IOException cause) {
    failure = cause.getMessage();
  }

  /** A reader that has seen enough, such as {@code head}, is no failure. */
  Optional<String> failure() {
    return Optional.ofNullable(failure).filter(why -> !Text.lower(why).contains("pipe"));
  }
}
