package org.topofm.bench;

import java.io.IOException;
import java.nio.file.Path;
import org.apache.commons.io.FileUtils;
import org.topofm.core.Text;
import org.topofm.network.train.InputBenchmark;
import org.topofm.support.Tables;
import org.topofm.support.Writers;

/** Fine-tuning beside PyTorch on the same layers, its memory, and the speed of its input. */
record TrainingBench(Bench bench, Path base) {
  /** What trains, and on how many maps an epoch. */
  private record Job(String engine, int side, int stage, int frozen, int epochSize) {}

  static void run(Bench bench) throws IOException {
    TrainingBench training = new TrainingBench(bench, bench.folder().resolve("base.safetensors"));
    bench.topofm("models export --weights", bench.weights(), "--out", training.base);
    training.speed("the last stage, dl4j", new Job("dl4j", 224, 4, 3, 320));
    training.speed("two stages at 32 pixels, torch", new Job("torch", 32, 2, 0, 6400));
    training.speed("all stages at 32 pixels, torch", new Job("torch", 32, 4, 0, 1600));
    training.speed("all stages at 224 pixels, torch", new Job("torch", 224, 4, 0, 160));
    Job hundredSteps = new Job("torch", 32, 2, 0, 3200);
    Bench.report(
        "torch's peak memory: 2,000 steps / 200",
        "GB",
        training.finetune(hundredSteps, 20).gigabytes(),
        training.finetune(hundredSteps, 2).gigabytes());
    Bench.report(
        "drawing and augmenting at 224 pixels / the target",
        "images/s",
        InputBenchmark.picturesPerSecond(bench.cores()),
        2000);
  }

  private void speed(String name, Job job) throws IOException {
    Bench.Run ours = finetune(job, 3);
    double rate =
        Tables.read(out().resolve("log.csv")).stream()
            .skip(1)
            .mapToDouble(epoch -> Double.parseDouble(epoch.get("images_per_second")))
            .average()
            .orElseThrow();
    Bench.report(
        "training " + name + ": topofm / PyTorch",
        "images/s",
        rate,
        bench
            .python(
                "torch_train.py",
                base,
                bench.cores(),
                job.side,
                job.stage,
                job.frozen,
                job.epochSize / 32)
            .figure());
    Bench.report("  peak memory / the limit", "GB", ours.gigabytes(), 8);
  }

  private Path out() {
    return bench.folder().resolve("tuned");
  }

  private Bench.Run finetune(Job job, int epochs) throws IOException {
    FileUtils.deleteDirectory(out().toFile());
    String config =
        Text.format(
            """
            pipelines: [{deep: %s}]
            maps: {size: %d}
            stage: %d
            finetune: {frozen-stages: %d, epoch-size: %d, epochs: %d, patience: 0}
            """,
            job.side == 32 ? "[time, nonlinear]" : "mobility",
            job.side,
            job.stage,
            job.frozen,
            job.epochSize,
            epochs);
    return bench.topofm(
        "finetune",
        Writers.text(bench.folder().resolve("tuning.yaml"), config),
        "--device cpu --engine",
        job.engine,
        "--weights",
        bench.weights(),
        "--data",
        bench.cohort(28, 160),
        "--cache none --out",
        out());
  }
}
