package org.topofm.network.engine;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.nd4j.linalg.factory.Nd4j;
import org.nd4j.nativeblas.NativeOpsHolder;
import org.topofm.core.BadInputException;
import org.topofm.core.LoadFailure;
import org.topofm.core.Text;
import org.topofm.core.math.Matrices;
import org.topofm.network.engine.EngineOptions.Kind;
import org.topofm.network.engine.EngineOptions.Precision;

/** What this machine offers the network, and the fastest way to use it. */
public final class Machine {
  private static final String DEFAULT = "the default";

  private Machine() {}

  /** The facts that {@code doctor} prints. */
  public static Map<String, String> describe() {
    Map<String, String> facts = new LinkedHashMap<>();
    try {
      Matrices.load();
      facts.put(
          "backend",
          (Device.onGpu() ? "CUDA" : "CPU")
              + " ("
              + Nd4j.getBackend().getClass().getSimpleName()
              + ")");
      facts.put("natives", natives());
    } catch (BadInputException e) {
      facts.put("backend", String.valueOf(e.getMessage()));
    }
    facts.put("auto engine", EngineOptions.DEFAULT.resolved().engine().key());
    facts.put(
        "dl4j engine",
        OneDnn.inUse() ? "embeds through oneDNN directly" : "embeds through ND4J's operations");
    facts.put(
        "bfloat16",
        OneDnn.hasAmx()
            ? "by AMX"
            : OneDnn.hasBfloat16() ? "by AVX-512 BF16" : "not here; float32 stands in");
    Optional<LoadFailure> noOnnx = OnnxRuntime.obstacle();
    facts.put("onnxruntime", noOnnx.map(LoadFailure::message).orElse("loads"));
    if (noOnnx.isEmpty()) {
      facts.put(
          "int8 weights",
          Int8Sums.exact() ? "8 bits" : "7 bits, as this processor's sums would saturate");
    }
    List<Gpu> gpus = Gpu.visible();
    gpus.forEach(gpu -> facts.put("cuda:" + gpu.number(), gpu.describe()));
    if (gpus.isEmpty()) {
      facts.put("gpu", "nvidia-smi lists none");
    }
    facts.put("fastest", fastest(gpus));
    return facts;
  }

  private static String natives() {
    String build = NativeOpsHolder.getInstance().getDeviceNativeOps().buildInfo();
    String libraries =
        Text.split(build, "\n").stream()
            .filter(line -> line.startsWith("HAVE_"))
            .map(line -> line.substring("HAVE_".length()))
            .collect(Collectors.joining(", "));
    Matcher jar =
        Pattern.compile("nd4j-(?:native|cuda-[\\d.]+)-\\d[^-]*-M[\\d.]+-([\\w-]+)\\.jar")
            .matcher(System.getProperty("java.class.path"));
    return (jar.find() ? jar.group(1) : "unknown") + " with " + libraries;
  }

  /** The engines and precisions that run here, besides ND4J's own operations. */
  public static List<EngineOptions> offered() {
    List<EngineOptions> all = new ArrayList<>();
    if (OneDnn.inUse()) {
      all.add(new EngineOptions(Kind.DL4J, Precision.FLOAT32));
    }
    if (OneDnn.hasBfloat16()) {
      all.add(new EngineOptions(Kind.DL4J, Precision.BFLOAT16));
    }
    if (OnnxRuntime.obstacle().isEmpty()) {
      all.add(new EngineOptions(Kind.ONNXRUNTIME, Precision.FLOAT32));
      all.add(new EngineOptions(Kind.ONNXRUNTIME, Precision.INT8));
    }
    return all;
  }

  private static String fastest(List<Gpu> gpus) {
    return fastest(gpus, OneDnn.hasAmx(), OneDnn.hasBfloat16(), OnnxRuntime.obstacle().isEmpty());
  }

  /** The flags that embed fastest, and what they cost. */
  static String fastest(List<Gpu> gpus, boolean amx, boolean bfloat16, boolean onnx) {
    if (gpus.stream().anyMatch(Gpu::suitsNd4j)) {
      return "--device cuda";
    }
    if (onnx && gpus.stream().anyMatch(Gpu::needsOnnxRuntime)) {
      return "--engine onnxruntime --device cuda, with CUDA 12 and cuDNN 9 installed";
    }
    if (amx || (bfloat16 && !onnx)) {
      return "--precision bfloat16, which changes the embeddings very little";
    }
    if (!onnx) {
      return DEFAULT;
    }
    return "--precision int8, which changes the embeddings a little"
        + (bfloat16 ? "; --precision bfloat16 is slower and changes them less" : "");
  }

  /** A sentence for a run whose options are not the fastest here. */
  static Optional<String> advice(EngineOptions used) {
    if (!Device.key(used.engine()).isEmpty()) {
      return Optional.empty();
    }
    String fastest = fastest(Gpu.visible());
    return fastest.equals(DEFAULT) || fastest.startsWith("--precision " + used.precision().key())
        ? Optional.empty()
        : Optional.of("This machine would embed faster with " + fastest + ".");
  }
}
