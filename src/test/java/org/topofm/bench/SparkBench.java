package org.topofm.bench;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import org.topofm.core.Installation;
import org.topofm.core.Text;
import org.topofm.input.cohort.source.ClassFolders;
import org.topofm.support.Tables;
import org.topofm.support.Writers;

/**
 * The Spark job on a master and two workers, beside the local run; then again with an executor
 * killed midway.
 */
final class SparkBench {
  private static final int SUBJECTS = 48;

  private SparkBench() {}

  static void run(Bench bench) throws Exception {
    Path folder = Files.createTempDirectory(bench.folder(), "spark");
    Path config =
        Writers.text(
            folder.resolve("c.yaml"), "pipelines: [{deep: [time, nonlinear]}]\ncontrols: []");
    bench.run(Map.of(), "mvn -B -q package -DskipTests");
    Map<String, String> cluster = new HashMap<>();
    Text.split(
            bench
                .run(Map.of(), "src/spark/cluster start")
                .output()
                .replaceFirst("(?s).*export ", ""),
            "\\s")
        .forEach(pair -> cluster.put(pair.split("=")[0], pair.split("=")[1]));
    try {
      BiFunction<Path, String, Bench.Run> submit =
          (data, out) ->
              bench.run(
                  cluster,
                  "target/dist/topofm-" + Installation.version() + "/bin/topofm-spark",
                  "--master",
                  cluster.get("MASTER"),
                  "--executor-memory 2g --conf spark.ui.enabled=false --",
                  config,
                  "--weights",
                  bench.weights(),
                  "--data",
                  data,
                  "--out",
                  folder.resolve(out));
      Path data = bench.cohort(SUBJECTS, 135);
      double maps = SUBJECTS * 27 * 12;
      double spark = submit.apply(data, "whole").seconds();
      Bench.report(
          "spark-submit on two one-core workers / embed --threads 2",
          "images/s",
          maps / spark,
          maps
              / bench
                  .topofm(
                      "embed",
                      data,
                      "--threads 2 --weights",
                      bench.weights(),
                      "--cache",
                      folder.resolve("cache"),
                      "--out",
                      folder.resolve("e.npy"))
                  .seconds());

      Path few = bench.cohort(12, 60);
      CompletableFuture<Bench.Run> job =
          CompletableFuture.supplyAsync(() -> submit.apply(few, "killed"));
      while (!job.isDone()
          && (!Files.exists(folder.resolve("killed/tables"))
              || ClassFolders.files(folder.resolve("killed/tables"), List.of("parquet")).size()
                  < 3)) {
        Thread.sleep(200);
      }
      ProcessHandle.of(
              Long.parseLong(
                  Files.readString(Path.of(cluster.get("SPARK_HOME"), "worker1.pid")).strip()))
          .orElseThrow()
          .children()
          .forEach(ProcessHandle::destroyForcibly);
      System.out.println(
          "  an executor was lost midway: " + job.get().output().contains("Lost executor"));
      for (Path source : List.of(few, folder.resolve("killed"))) {
        bench.topofm(
            "run",
            config,
            "--cache none --weights",
            bench.weights(),
            "--data",
            source,
            "--out",
            folder.resolve(source.equals(few) ? "local" : "parquet"));
      }
      System.out.println(
          "  its study equals the local one: "
              + (Files.mismatch(
                      folder.resolve("local/predictions.csv"),
                      folder.resolve("parquet/predictions.csv"))
                  < 0)
              + "; computed from Parquet: "
              + Tables.json(folder.resolve("parquet/provenance.json")).get("computed"));
    } finally {
      bench.run(Map.of(), "src/spark/cluster stop");
    }
  }
}
