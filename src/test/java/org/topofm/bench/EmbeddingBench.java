package org.topofm.bench;

import ai.onnxruntime.OnnxTensor;
import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtSession;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.topofm.core.Text;
import org.topofm.core.Workers;
import org.topofm.support.Tables;

/**
 * Whole {@code embed} processes, start-up and features included, beside ONNX Runtime's bare rate on
 * a ready tensor.
 */
final class EmbeddingBench {
  private static final int SUBJECTS = 40;
  private static final int MAPS = SUBJECTS * 27 * 12;

  private EmbeddingBench() {}

  static void run(Bench bench) throws Exception {
    Path model = bench.folder().resolve("peer.onnx");
    bench.topofm("models export --weights", bench.weights(), "--out", model);
    double peer = Math.max(rate(model, bench.cores(), 1), rate(model, 1, bench.cores()));
    double exact = embed(bench, "float32");
    Bench.report(
        "embed at float32, whole process / ONNX Runtime at float32", "images/s", exact, peer);
    Bench.report("embed at int8, the same", "images/s", embed(bench, "int8"), peer);
    printCosines(bench, "int8");
    if (bench.topofm("doctor").output().contains("float32 stands in")) {
      System.out.println("bfloat16 was not run: this machine has no instructions for it.");
      return;
    }
    Path weights = bench.folder().resolve("peer.safetensors");
    bench.topofm("models export --weights", bench.weights(), "--out", weights);
    double quick = embed(bench, "bfloat16");
    Bench.report(
        "embed at bfloat16, whole process / PyTorch at bfloat16",
        "images/s",
        quick,
        bench.python("torch_embed.py", weights, bench.cores(), 100).figure());
    Bench.report("embed at bfloat16 / at float32", "images/s", quick, exact);
    printCosines(bench, "bfloat16");
  }

  /** Maps a second. */
  private static double embed(Bench bench, String precision) {
    return MAPS
        / bench
            .topofm(
                "embed",
                bench.cohort(SUBJECTS, 135),
                "--cache none --precision",
                precision,
                "--weights",
                bench.weights(),
                "--out",
                bench.folder().resolve(precision + ".npy"))
            .seconds();
  }

  private static void printCosines(Bench bench, String precision) throws IOException {
    float[][] exact = Tables.npy(bench.folder().resolve("float32.npy"));
    float[][] quick = Tables.npy(bench.folder().resolve(precision + ".npy"));
    BiFunction<float[][], Integer, float[]> map =
        (rows, i) -> Arrays.copyOfRange(rows[i / 12], i % 12 * 512, i % 12 * 512 + 512);
    DoubleSummaryStatistics cosines =
        IntStream.range(0, MAPS)
            .mapToDouble(i -> Tables.cosine(map.apply(exact, i), map.apply(quick, i)))
            .summaryStatistics();
    System.out.println(
        Text.format(
            "  cosine of %s to float32: mean %.4f, least %.4f",
            precision, cosines.getAverage(), cosines.getMin()));
  }

  /** Images a second with {@code callers} threads that each use {@code inner} threads. */
  private static double rate(Path model, int inner, int callers) throws OrtException {
    OrtEnvironment environment = OrtEnvironment.getEnvironment();
    try (OrtSession.SessionOptions options = new OrtSession.SessionOptions();
        OnnxTensor input = OnnxTensor.createTensor(environment, new float[1][3][224][224])) {
      options.setIntraOpNumThreads(inner);
      try (OrtSession session = environment.createSession(model.toString(), options)) {
        IntConsumer one =
            i -> {
              try {
                session.run(Map.of("input", input)).close();
              } catch (OrtException e) {
                throw new IllegalStateException(e);
              }
            };
        new Workers(callers).forEach(30, one);
        return 600 / Bench.seconds(() -> new Workers(callers).forEach(600, one));
      }
    }
  }
}
