package org.topofm.release;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.topofm.cohort.SyntheticCohort;
import org.topofm.support.Writers;

/**
 * The samples that commit 1ffd471 wrote from the synthetic cohort. They are never written again: a
 * later release has to open them as they are.
 */
public final class Version1 {
  static final SyntheticCohort COHORT = new SyntheticCohort(8, 10, 3, 0, 1);

  private Version1() {}

  public static Path sample(String name) {
    return Path.of("src/test/resources/org/topofm/release/version-1", name);
  }

  /** A copy of a sample folder, for commands that may write to it. */
  static Path copy(String name, Path folder) throws IOException {
    try (Stream<Path> files = Files.walk(sample(name))) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        Writers.bytes(folder.resolve(sample("").relativize(file)), Files.readAllBytes(file));
      }
    }
    return folder.resolve(name);
  }
}
