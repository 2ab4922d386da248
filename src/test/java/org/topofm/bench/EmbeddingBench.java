package org.topofm.bench;

import ai.onnxruntime.OnnxTensor;
import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtSession;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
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
    List<float[][]> results = new ArrayList<>();
    for (String precision : List.of("float32", "int8")) {
      Path out = bench.folder().resolve(precision + ".npy");
      Bench.report(
          "embed at " + precision + ", whole process / ONNX Runtime at float32",
          "images/s",
          MAPS
              / bench
                  .topofm(
                      "embed",
                      bench.cohort(SUBJECTS, 135),
                      "--cache none --precision",
                      precision,
                      "--weights",
                      bench.weights(),
                      "--out",
                      out)
                  .seconds(),
          peer);
      results.add(
          Arrays.stream(Tables.npy(out))
              .flatMap(
                  row ->
                      IntStream.range(0, 12)
                          .mapToObj(map -> Arrays.copyOfRange(row, map * 512, map * 512 + 512)))
              .toArray(float[][]::new));
    }
    DoubleSummaryStatistics cosines =
        IntStream.range(0, MAPS)
            .mapToDouble(i -> Tables.cosine(results.get(0)[i], results.get(1)[i]))
            .summaryStatistics();
    System.out.println(
        Text.format(
            "  cosine of int8 to float32: mean %.4f, least %.4f",
            cosines.getAverage(), cosines.getMin()));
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
