package org.topofm.study.doctor;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Consumer;
import org.apache.commons.io.FileUtils;
import org.topofm.core.Text;
import org.topofm.core.Workers;
import org.topofm.core.io.AtomicFile;
import org.topofm.core.io.Json;

/** Runs each native path that this machine offers, and holds its numbers to stored ones. */
public final class SelfTest {
  private SelfTest() {}

  /** How one check went. {@code detail} gives the error and the time, or the cause of a failure. */
  public record Outcome(String name, boolean passed, String detail) {}

  private record Stored(Map<String, double[]> values) {}

  /**
   * Whether all checks pass. Each outcome goes to {@code report} at once, so a crash in native code
   * still shows how far it came.
   */
  public static boolean run(Workers workers, Consumer<Outcome> report) {
    Stored stored = Json.parse("doctor", Text.resource("doctor/expected.json"), Stored.class);
    Path folder =
        AtomicFile.folder(
            Path.of(System.getProperty("java.io.tmpdir"), "topofm-" + UUID.randomUUID()));
    try {
      StudyChecks study = new StudyChecks(folder, workers);
      List<Check> checks = new ArrayList<>(List.of(study.features()));
      checks.addAll(new NetworkChecks(workers).all());
      checks.addAll(List.of(study.fit(), study.figure()));
      boolean passed = true;
      for (Check check : checks) {
        Outcome outcome = check.run(requireNonNull(stored.values().get(check.stored())));
        report.accept(outcome);
        passed &= outcome.passed();
      }
      return passed;
    } finally {
      FileUtils.deleteQuietly(folder.toFile());
    }
  }
}
