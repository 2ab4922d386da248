package org.topofm.core;

import java.nio.file.Path;
import java.util.Optional;

/** This release's version and the user's cache folder. */
public final class Installation {
  private Installation() {}

  public static String version() {
    return Text.resource("version.txt").strip();
  }

  /** {@code TOPOFM_HOME}, or {@code topofm} in the system's folder for caches. */
  public static Path home() {
    Path user = Path.of(variable("HOME").orElse(System.getProperty("user.home")));
    Path caches =
        variable("XDG_CACHE_HOME")
            .or(() -> variable("LOCALAPPDATA"))
            .map(Path::of)
            .orElse(
                user.resolve(
                    System.getProperty("os.name").startsWith("Mac") ? "Library/Caches" : ".cache"));
    return variable("TOPOFM_HOME").map(Path::of).orElse(caches.resolve("topofm"));
  }

  /** An environment variable, unless it is unset or blank. */
  public static Optional<String> variable(String name) {
    return Optional.ofNullable(System.getenv(name)).filter(value -> !value.isBlank());
  }

  /** The operating system and the processor's architecture. */
  public static String system() {
    return System.getProperty("os.name") + " " + System.getProperty("os.arch");
  }
}
