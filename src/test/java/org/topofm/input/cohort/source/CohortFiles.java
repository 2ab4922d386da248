package org.topofm.input.cohort.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.StreamSupport;
import org.topofm.input.cohort.SyntheticCohort;
import org.topofm.support.Cli;
import org.topofm.support.Edf;
import org.topofm.support.Writers;

/** Small recordings in a folder, and what {@code inspect} makes of them. */
final class CohortFiles {
  static final List<String> NAMES = List.of("Fz", "Cz", "Pz");

  private CohortFiles() {}

  static double[][] values(int seed) {
    return Arrays.copyOf(new SyntheticCohort(1, 6, 0, 0, seed).signals(0), NAMES.size());
  }

  static void edfs(Path folder, String... names) {
    for (String name : names) {
      Edf.of(NAMES, values(name.hashCode()), 128).write(folder.resolve(name));
    }
  }

  static byte[] csv(int seed) {
    return ("Fz,Cz,Pz\n" + Writers.lines(values(seed), ",", false)).getBytes(UTF_8);
  }

  /** Each recording's subject and class. */
  static List<String> people(Cli inspected) {
    return StreamSupport.stream(inspected.json().get("recordings").spliterator(), false)
        .map(each -> each.get("subject").asText() + " " + each.get("label").asText())
        .toList();
  }
}
