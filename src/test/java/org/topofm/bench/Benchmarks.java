package org.topofm.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;
import org.topofm.core.Names;
import org.topofm.core.Text;
import org.topofm.core.io.AtomicFile;
import org.topofm.feature.signal.Resampler;
import org.topofm.input.cohort.SyntheticCohort;
import org.topofm.input.montage.Electrodes;
import org.topofm.study.control.ControlsBenchmark;
import org.topofm.support.Edf;
import org.topofm.support.Writers;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Times each stage beside its peer, and prints the ratios. {@code src/bench/run} starts it. */
@Command(name = "src/bench/run", mixinStandardHelpOptions = true)
public final class Benchmarks implements Callable<Integer> {
  private static final List<String> SECTIONS =
      List.of(
          "memory",
          "kernels",
          "embedding",
          "compact",
          "svm",
          "commands",
          "edf",
          "cohorts",
          "training",
          "scale",
          "controls",
          "claims",
          "likeness",
          "python",
          "spark");

  @Parameters(
      paramLabel = "SECTION",
      description =
          "memory, kernels, embedding, compact, svm, commands, edf, cohorts, training,"
              + " scale, controls, claims, likeness, python or spark (default: all).")
  private List<String> sections = SECTIONS;

  @Option(
      names = "--weights",
      description = "The weights (default: untrained, which is as fast as any of its shape).")
  private String weights = "untrained";

  @Option(
      names = "--data",
      description = "A cohort for commands, compact, likeness and svm (default: a synthetic one).")
  private Path data;

  @Option(
      names = "--against",
      paramLabel = "DIR",
      description = "Only time compact-maps, beside that of another checkout.")
  private Path against;

  public static void main(String[] arguments) {
    System.exit(new CommandLine(new Benchmarks()).execute(arguments));
  }

  @Override
  public Integer call() throws Exception {
    Bench bench =
        new Bench(
            AtomicFile.folder(Path.of("target/bench").toAbsolutePath()),
            weights,
            Optional.ofNullable(data),
            Runtime.getRuntime().availableProcessors());
    bench.topofm("--version");
    System.out.println(Text.format("%-62s %10s %10s", bench.cores() + " cores", "first", "second"));
    if (against != null) {
      StudyBench.against(bench, against);
      return 0;
    }
    for (String section : sections) {
      switch (Names.require("benchmark", "section", section, SECTIONS)) {
        case "memory" -> MemoryBench.memory();
        case "commands" -> new CommandBench(bench).run();
        case "cohorts" -> StudyBench.cohorts(bench);
        case "kernels" -> kernels();
        case "embedding" -> EmbeddingBench.run(bench);
        case "compact" -> CompactBench.run(bench);
        case "svm" -> SvmBench.run(bench);
        case "edf" -> edf(bench);
        case "training" -> TrainingBench.run(bench);
        case "scale" -> scale(bench);
        case "controls" -> controls();
        case "claims" -> ClaimsBench.run(bench);
        case "likeness" -> LikenessBench.run(bench);
        case "python" -> PythonBench.run(bench);
        default -> SparkBench.run(bench);
      }
    }
    return 0;
  }

  private void kernels() throws Exception {
    Map<String, Double> times = new HashMap<>();
    new Runner(
            new OptionsBuilder()
                .param("weights", weights)
                .mode(Mode.AverageTime)
                .timeUnit(TimeUnit.MILLISECONDS)
                .forks(1)
                .warmupIterations(2)
                .warmupTime(TimeValue.seconds(1))
                .measurementIterations(3)
                .measurementTime(TimeValue.seconds(1))
                .verbosity(VerboseMode.SILENT)
                .shouldFailOnError(true)
                .build())
        .run()
        .forEach(
            result ->
                times.put(
                    result.getPrimaryResult().getLabel()
                        + Objects.toString(result.getParams().getParam("samples"), ""),
                    result.getPrimaryResult().getScore()));
    for (String samples : List.of("640", "5000")) {
      Bench.report(
          "nonlinear, " + samples + " samples: plain loops / topofm",
          "ms",
          times.get("plain" + samples),
          times.get("fast" + samples));
    }
    Bench.report(
        "one map: drawing / the network at int8",
        "ms",
        times.get("draw"),
        times.get("embed") - times.get("draw"));
  }

  private static void edf(Bench bench) {
    double[][] minute =
        Arrays.stream(new SyntheticCohort(1, 61, 0, 0, 0).signals(0))
            .map(new Resampler(128, 256)::apply)
            .toArray(double[][]::new);
    List<Path> files =
        Stream.of(10_280, 102_800)
            .map(
                seconds -> {
                  Path file = bench.folder().resolve(seconds + ".edf");
                  Edf edf = new Edf(seconds, 1);
                  IntStream.range(0, 19)
                      .forEach(
                          c ->
                              edf.signal(
                                  Electrodes.CLINICAL_19.get(c),
                                  "uV",
                                  500,
                                  256,
                                  t -> minute[c][t % minute[c].length]));
                  return Files.exists(file) ? file : edf.write(file);
                })
            .toList();
    Bench.report(
        "reading a 1 GB EDF: MNE-Python / topofm inspect",
        "s",
        bench.python("mne_read.py", files.get(1)).seconds(),
        bench.topofm("inspect", files.get(1)).seconds());
    List<Bench.Run> runs =
        files.stream()
            .map(
                file ->
                    bench.run(
                        Map.of("TOPOFM_JAVA_OPTS", "-Xmx1g"),
                        "./topofm",
                        "features",
                        file,
                        "--set time --cache none --out",
                        bench.folder().resolve("f.csv")))
            .toList();
    Bench.report(
        "time features under -Xmx1g: 1 GB EDF / 0.1 GB",
        "s",
        runs.get(1).seconds(),
        runs.get(0).seconds());
  }

  private static void controls() {
    double[] small = ControlsBenchmark.seconds(120);
    double[] large = ControlsBenchmark.seconds(1200);
    Bench.report("identity: 28,800 segments / 2,880", "s", large[0], small[0]);
    Bench.report("importance of one fold: the same", "s", large[1], small[1]);
  }

  private static void scale(Bench bench) throws IOException {
    Path cache = Files.createTempDirectory(bench.folder(), "cache");
    String network = "--precision int8 --weights " + bench.weights();
    for (List<?> command :
        List.of(
            List.of(
                "features --set time,gabor --cache none --out", bench.folder().resolve("f.csv")),
            List.of(
                "embed --set mobility",
                network,
                "--cache",
                cache,
                "--out",
                bench.folder().resolve("e.npy")))) {
      // The two cohorts differ in length, so the large one finds nothing of the small one in the
      // cache.
      List<Bench.Run> runs =
          Stream.of(bench.cohort(120, 141), bench.cohort(1200, 140))
              .map(
                  cohort ->
                      bench.topofm(Stream.concat(command.stream(), Stream.of(cohort)).toArray()))
              .toList();
      Bench.report(
          command.get(0).toString().split(" ")[0] + ": 33,600 segments / 3,360",
          "s",
          runs.get(1).seconds(),
          runs.get(0).seconds());
      Bench.report("  peak memory", "GB", runs.get(1).gigabytes(), runs.get(0).gigabytes());
    }
    Bench.Run study =
        bench.topofm(
            "run",
            Writers.text(
                cache.resolve("c.yaml"),
                "pipelines: [{deep: mobility}]\n"
                    + "protocols: [{name: subject-holdout, test: 0.1}]\n"
                    + "controls: []"),
            network,
            "--cache",
            cache,
            "--data",
            bench.cohort(1200, 140),
            "--out",
            cache.resolve("out"));
    Bench.report(
        Text.format("SVM on 30,240 x 512, in %.0f s: peak memory / the limit", study.seconds()),
        "GB",
        study.gigabytes(),
        8);
  }
}
