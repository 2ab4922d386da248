package org.topofm.core;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** This release's version and the user's cache folder. */
public final class Installation {
  private Installation() {}

  public static String version() {
    return built().get(0);
  }

  /** The version under {@code topofm}, and the {@code commit} if the build was made in a clone. */
  public static Map<String, String> release() {
    List<String> built = built();
    Map<String, String> release = new LinkedHashMap<>(Map.of("topofm", built.get(0)));
    if (built.get(1).matches("\\p{XDigit}+")) {
      release.put("commit", built.get(1) + (built.get(2).equals("true") ? "-dirty" : ""));
    }
    return release;
  }

  /** The version, the commit, and whether files differed from that commit. Maven fills them in. */
  private static List<String> built() {
    return Text.resource("version.txt").lines().toList();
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
