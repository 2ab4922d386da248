package org.topofm.release;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.topofm.input.cohort.SyntheticCohort;
import org.topofm.support.TrialCohort;
import org.topofm.support.Writers;

/**
 * The samples that each release wrote from the synthetic cohort. They are never written again: a
 * later release has to open them as they are.
 */
public enum Release {
  /** Commit 1ffd471. */
  FIRST("version-1"),
  /** Commit 1ddc978. */
  SECOND("version-2"),
  /** Commit 19a26d7. */
  THIRD("version-3"),
  /** Commit 9fb98f8, whose samples are of {@link #TRIALS}. */
  FIFTH("version-5");

  static final SyntheticCohort COHORT = new SyntheticCohort(8, 10, 3, 0, 1);

  /** The two subjects that the bundles' stored predictions are of. */
  static final SyntheticCohort NEWCOMERS = new SyntheticCohort(2, 10, 3, 0, 2);

  static final TrialCohort TRIALS = new TrialCohort(4, 0.8, 0, false, 1);
  static final String EVENTS = "--events 1=a,2=b --window 0:2";

  private final Path root;

  Release(String folder) {
    root = Path.of("src/test/resources/org/topofm/release", folder);
  }

  public Path sample(String name) {
    return root.resolve(name);
  }

  /** A copy of a sample folder, for commands that may write to it. */
  public Path copy(String name, Path folder) throws IOException {
    try (Stream<Path> files = Files.walk(sample(name))) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        Writers.bytes(folder.resolve(root.relativize(file)), Files.readAllBytes(file));
      }
    }
    return folder.resolve(name);
  }
}
