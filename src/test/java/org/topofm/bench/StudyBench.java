package org.topofm.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.topofm.support.Tables;
import org.topofm.support.Writers;

/** Whole studies from a cold cache: against a smaller cohort, and against another checkout. */
final class StudyBench {
  private StudyBench() {}

  /** Ten folds of 1,200 people and of 120, with a minute each. */
  static void cohorts(Bench bench) throws IOException {
    Path config =
        Writers.text(
            bench.folder().resolve("large.yaml"),
            "pipelines: [{handcrafted: [time, nonlinear]}]\ncontrols: []");
    Path small = Files.createTempDirectory(bench.folder(), "small");
    Path large = Files.createTempDirectory(bench.folder(), "large");
    Bench.Run few =
        bench.topofm("run", config, "--cache none --data", bench.cohort(120, 60), "--out", small);
    Bench.Run many =
        bench.topofm("run", config, "--cache none --data", bench.cohort(1200, 60), "--out", large);
    Bench.report("a study of 1,200 people / of 120", "s", many.seconds(), few.seconds());
    Bench.report("  peak memory", "GB", many.gigabytes(), few.gigabytes());
    reportStages(large, small);
  }

  static void against(Bench bench, Path checkout) throws IOException {
    List<Path> outs = new ArrayList<>();
    List<Double> seconds = new ArrayList<>();
    for (Path root : List.of(checkout, Path.of("."))) {
      String launcher = root.resolve("topofm").toString();
      bench.run(Map.of(), launcher, "--version");
      Path out = Files.createTempDirectory(bench.folder(), "compact");
      outs.add(out);
      seconds.add(
          bench
              .run(
                  Map.of(),
                  launcher,
                  "run compact-maps --weights",
                  bench.weights(),
                  "--data",
                  bench.data(),
                  "--cache",
                  out.resolve("cache"),
                  "--out",
                  out)
              .seconds());
    }
    Bench.report(
        "compact-maps, cold: the other checkout / this one", "s", seconds.get(0), seconds.get(1));
    reportStages(outs.get(0), outs.get(1));
  }

  private static void reportStages(Path first, Path second) {
    for (String stage : List.of("reading", "features", "fits", "controls")) {
      ToDoubleFunction<Path> seconds =
          out -> Tables.json(out.resolve("provenance.json")).at("/seconds/" + stage).asDouble();
      Bench.report("  " + stage, "s", seconds.applyAsDouble(first), seconds.applyAsDouble(second));
    }
  }
}
