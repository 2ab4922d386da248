package org.topofm.core;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.slf4j.LoggerFactory;

/** Why a library's natives do not load, in terms of what the user has to install. */
public record LoadFailure(String library, String cause, String fix) {
  private static final Pattern ABSENT =
      Pattern.compile("([^\\s:/]+): cannot open shared object file");
  private static final Pattern GLIBC = Pattern.compile("version `((?:GLIBC|GLIBCXX)_[\\d.]+)' not");

  public BadInputException error() {
    return new BadInputException(library, cause, fix);
  }

  public String message() {
    return String.valueOf(error().getMessage());
  }

  /** Reads the cause from what the loader threw. */
  public static LoadFailure of(String library, Throwable failure) {
    LoggerFactory.getLogger("org.topofm").info("{} did not load.", library, failure);
    List<String> messages =
        ExceptionUtils.getThrowableList(failure).stream()
            .map(each -> String.valueOf(each.getMessage()))
            .toList();
    String all = String.join("\n", messages);
    Matcher absent = ABSENT.matcher(all);
    if (absent.find()) {
      return new LoadFailure(
          library,
          "it needs the system library " + absent.group(1) + ", which is not installed",
          absent.group(1).startsWith("libgomp")
              ? "install libgomp1 on Debian or Ubuntu, or libgomp on Fedora or RHEL"
              : "install the package that holds it");
    }
    Matcher glibc = GLIBC.matcher(all);
    if (glibc.find()) {
      return new LoadFailure(
          library,
          "it needs " + glibc.group(1) + ", which is newer than this system's",
          "use a newer Linux, or a container of one");
    }
    if (all.contains("failed to map segment")) {
      return new LoadFailure(
          library,
          "its code was unpacked on a disk from which nothing may run",
          "name another folder in TOPOFM_JAVA_OPTS, as -Djava.io.tmpdir=DIR"
              + " -Dorg.bytedeco.javacpp.cachedir=DIR");
    }
    return new LoadFailure(
        library,
        Text.format(
            "its native code does not load on %s (%s)",
            Installation.system(),
            Text.trim(messages.get(messages.size() - 1).lines().findFirst().orElse(""))),
        "use the archive that was built for this system, or run topofm from a checkout");
  }
}
