package org.topofm.network.engine;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.lang3.math.NumberUtils;
import org.jspecify.annotations.Nullable;
import org.topofm.core.Text;

/**
 * An NVIDIA GPU, as its driver lists it.
 *
 * @param number among those that this process may use, from 0
 * @param capability its compute capability; NaN if the driver is too old to say
 */
public record Gpu(int number, String name, double capability) {
  /** ND4J 1.0.0-M2.1 holds code for these capabilities, and none that a newer GPU could compile. */
  private static final double OLDEST = 3.7;

  private static final double NEWEST = 8.9;
  private static final int WAIT_SECONDS = 20;

  /** The GPUs that {@code nvidia-smi} lists and {@code CUDA_VISIBLE_DEVICES} allows. */
  public static List<Gpu> visible() {
    String listed =
        query("index,uuid,name,compute_cap").or(() -> query("index,uuid,name")).orElse("");
    return parse(listed, System.getenv("CUDA_VISIBLE_DEVICES"));
  }

  static List<Gpu> parse(String listed, @Nullable String allowed) {
    List<List<String>> rows =
        listed
            .lines()
            .map(line -> Text.split(line, ","))
            .filter(cells -> cells.size() >= 3)
            .toList();
    Function<String, Stream<List<String>>> named =
        id ->
            rows.stream()
                .filter(row -> row.get(0).equals(id) || row.get(1).startsWith(id))
                .limit(1);
    List<Gpu> gpus = new ArrayList<>();
    for (List<String> row :
        allowed == null ? rows : Text.split(allowed, ",").stream().flatMap(named).toList()) {
      gpus.add(
          new Gpu(
              gpus.size(), row.get(2), NumberUtils.toDouble(row.get(row.size() - 1), Double.NaN)));
    }
    return gpus;
  }

  /** Why the dl4j engine cannot run on it, if that is known. */
  public Optional<String> obstacle() {
    if (!onX86()) {
      return Optional.of("ND4J's CUDA backend is built for x86-64 only");
    }
    return capability < OLDEST || capability > NEWEST
        ? Optional.of("ND4J runs on compute capabilities " + OLDEST + " to " + NEWEST + " only")
        : Optional.empty();
  }

  /** Whether the dl4j engine is known to run on it. */
  public boolean suitsNd4j() {
    return obstacle().isEmpty() && !Double.isNaN(capability);
  }

  /** Whether it is newer than ND4J, on a system for which ONNX Runtime has a CUDA build. */
  boolean needsOnnxRuntime() {
    return capability > NEWEST && onX86();
  }

  private static boolean onX86() {
    return System.getProperty("os.arch").matches("amd64|x86_64");
  }

  /** What it is, and what it can do here. */
  public String describe() {
    String use =
        suitsNd4j()
            ? "it can embed and fine-tune"
            : obstacle().orElse("the driver is too old to tell whether ND4J runs on it")
                + ", so auto leaves it out";
    return Text.format(
        "%s, compute capability %s: %s%s",
        name,
        Double.isNaN(capability) ? "unknown" : capability,
        use,
        needsOnnxRuntime()
            ? "; it can embed with --engine onnxruntime --device cuda, but not fine-tune"
            : "");
  }

  private static Optional<String> query(String fields) {
    try {
      Process process =
          new ProcessBuilder("nvidia-smi", "--query-gpu=" + fields, "--format=csv,noheader")
              .redirectError(ProcessBuilder.Redirect.DISCARD)
              .start();
      // A few lines fit in the pipe, so they can be read after the wait.
      if (process.waitFor(WAIT_SECONDS, TimeUnit.SECONDS) && process.exitValue() == 0) {
        return Optional.of(new String(process.getInputStream().readAllBytes(), UTF_8));
      }
      process.destroyForcibly();
    } catch (IOException noDriver) {
      return Optional.empty();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    return Optional.empty();
  }
}
