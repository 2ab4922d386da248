package org.topofm.bench;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.topofm.core.Installation;
import org.topofm.core.Text;
import org.topofm.input.cohort.SyntheticCohort;
import org.topofm.support.Cli;
import org.topofm.support.Writers;

/**
 * What the benchmarks share: a scratch folder, the weights and data to use, and ways to time
 * processes.
 */
record Bench(Path folder, String weights, Optional<Path> given, int cores) {
  /** A finished process. Its processor time and peak memory are known on Linux alone. */
  record Run(double seconds, double processor, double gigabytes, String output) {
    /** The number that a peer script prints last. */
    double figure() {
      return Double.parseDouble(output.strip().substring(output.strip().lastIndexOf('\n') + 1));
    }
  }

  /** A synthetic cohort on disk, written once. */
  Path cohort(int subjects, int seconds) {
    Path cohort = folder.resolve("cohort-" + subjects + "-" + seconds);
    return Files.exists(cohort)
        ? cohort
        : Writers.cohort(cohort, new SyntheticCohort(subjects, seconds, 1, 0, 0));
  }

  /** The user's cohort, or a synthetic one of the public one's size. */
  Path data() {
    return given.orElseGet(() -> cohort(123, 135));
  }

  Run topofm(Object... parts) {
    return run(Map.of(), "./topofm", parts);
  }

  Run python(String script, Object... parts) {
    return run(
        Map.of(
            "PYTHONPATH",
            "src/python",
            "TOPOFM_LAUNCHER",
            Path.of("topofm").toAbsolutePath().toString()),
        Installation.variable("PYTHON").orElse("/usr/bin/python3") + " src/bench/" + script,
        parts);
  }

  Run run(Map<String, String> environment, String program, Object... parts) {
    try {
      Path log = folder.resolve("process.log");
      ProcessBuilder builder =
          new ProcessBuilder(
                  Stream.concat(
                          Text.split(program, " ").stream(), Arrays.stream(Cli.arguments(parts)))
                      .toList())
              .redirectErrorStream(true)
              .redirectOutput(log.toFile());
      builder.environment().putAll(environment);
      double used = childSeconds();
      long began = System.nanoTime();
      Process process = builder.start();
      double peak = 0;
      while (!process.waitFor(50, TimeUnit.MILLISECONDS)) {
        peak = Math.max(peak, gigabytes(process.pid(), "VmHWM"));
      }
      if (process.exitValue() != 0) {
        throw new IllegalStateException(builder.command() + " failed:\n" + Files.readString(log));
      }
      return new Run(
          (System.nanoTime() - began) / 1e9, childSeconds() - used, peak, Files.readString(log));
    } catch (IOException | InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }

  /** The processor time of all the children that have ended. */
  private static double childSeconds() throws IOException {
    Path status = Path.of("/proc/self/stat");
    List<String> fields =
        Files.exists(status) ? Text.split(Files.readString(status), " ") : List.of();
    return fields.isEmpty()
        ? Double.NaN
        : (Long.parseLong(fields.get(15)) + Long.parseLong(fields.get(16))) / 100.0;
  }

  static double seconds(Runnable work) {
    long began = System.nanoTime();
    work.run();
    return (System.nanoTime() - began) / 1e9;
  }

  static void report(String what, String unit, double ours, double peer) {
    System.out.println(
        Text.format("%-62s %10.3f %10.3f %-9s ratio %.3f", what, ours, peer, unit, ours / peer));
  }

  /** A size from the status of a process; 0 anywhere but on Linux. */
  static double gigabytes(long process, String field) {
    try (Stream<String> lines = Files.lines(Path.of("/proc/" + process + "/status"))) {
      return lines
          .filter(line -> line.startsWith(field))
          .mapToDouble(line -> Long.parseLong(line.replaceAll("\\D", "")) * 1024 / 1e9)
          .sum();
    } catch (IOException | UncheckedIOException e) {
      return 0;
    }
  }
}
