package org.topofm.network.engine;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.Optional;
import java.util.concurrent.TimeUnit;

/** Asks the system's own programs about the machine. */
final class Programs {
  private static final int WAIT_SECONDS = 20;

  private Programs() {}

  /** The few lines that a command prints; none if it is not installed, fails or hangs. */
  static Optional<String> output(String... command) {
    try {
      Process process =
          new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.DISCARD).start();
      // A few lines fit in the pipe, so they can be read after the wait.
      if (process.waitFor(WAIT_SECONDS, TimeUnit.SECONDS) && process.exitValue() == 0) {
        return Optional.of(new String(process.getInputStream().readAllBytes(), UTF_8));
      }
      process.destroyForcibly();
    } catch (IOException notInstalled) {
      return Optional.empty();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    return Optional.empty();
  }
}
