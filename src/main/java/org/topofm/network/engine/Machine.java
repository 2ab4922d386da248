package org.topofm.network.engine;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.nd4j.linalg.factory.Nd4j;
import org.nd4j.nativeblas.NativeOpsHolder;
import org.topofm.core.BadInputException;
import org.topofm.core.LoadFailure;
import org.topofm.core.Text;
import org.topofm.core.math.Matrices;
import org.topofm.core.math.OneDnn;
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
        Device.onGpu()
            ? "embeds through ND4J's operations"
            : "embeds by matrix products of " + (OneDnn.available() ? "oneDNN" : "OpenBLAS"));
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
    facts.put(
        "torch engine",
        Build.TORCH.present()
            ? "in this build"
            : "not in this build; a checkout fetches it for --engine torch");
    Host host = Host.here();
    host.gpus().forEach(gpu -> facts.put(gpu.device(), describe(gpu, host)));
    if (host.gpus().isEmpty()) {
      facts.put("gpu", "nvidia-smi lists none");
    }
    facts.put("fastest", fastest());
    return facts;
  }

  /** A GPU, and what each engine can do on it. */
  static String describe(Gpu gpu, Host host) {
    if (Double.isNaN(gpu.capability())) {
      return gpu.describe()
          + ": the driver is too old to tell what runs on it, so auto leaves it out";
    }
    return gpu.describe()
        + ": "
        + Stream.of(Kind.DL4J, Kind.TORCH, Kind.ONNXRUNTIME)
            .map(
                engine -> {
                  Backend backend = inFloat32(engine, gpu);
                  return backend
                      .on(host)
                      .obstacle()
                      .map(Obstacle::cause)
                      .orElse(
                          "the "
                              + engine.key()
                              + " engine can embed"
                              + (engine == Kind.ONNXRUNTIME ? "" : " and fine-tune"));
                })
            .collect(Collectors.joining("; "));
  }

  private static Backend inFloat32(Kind engine, Gpu gpu) {
    return new Backend(new EngineOptions(engine, Precision.FLOAT32), Optional.of(gpu));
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

  /** Each backend that runs here, besides ND4J's own operations. */
  public static List<Backend> offered() {
    List<EngineOptions> onCpu = new ArrayList<>();
    if (!Device.onGpu()) {
      onCpu.add(new EngineOptions(Kind.DL4J, Precision.FLOAT32));
    }
    if (!Device.onGpu() && OneDnn.hasBfloat16()) {
      onCpu.add(new EngineOptions(Kind.DL4J, Precision.BFLOAT16));
    }
    if (OnnxRuntime.obstacle().isEmpty()) {
      onCpu.add(new EngineOptions(Kind.ONNXRUNTIME, Precision.FLOAT32));
      onCpu.add(new EngineOptions(Kind.ONNXRUNTIME, Precision.INT8));
    }
    List<Backend> all = new ArrayList<>(onCpu.stream().map(Backend::onCpu).toList());
    Host host = Host.here();
    host.gpus().forEach(gpu -> all.add(inFloat32(Kind.ONNXRUNTIME, gpu)));
    for (Precision precision : List.of(Precision.FLOAT32, Precision.BFLOAT16)) {
      EngineOptions torch = new EngineOptions(Kind.TORCH, precision);
      all.add(Backend.onCpu(torch));
      host.gpus().forEach(gpu -> all.add(new Backend(torch, Optional.of(gpu))));
    }
    return all.stream()
        .filter(each -> each.build().present() && each.on(host).obstacle().isEmpty())
        .toList();
  }

  private static String fastest() {
    return fastest(
        Host.here(), OneDnn.hasAmx(), OneDnn.hasBfloat16(), OnnxRuntime.obstacle().isEmpty());
  }

  /** The flags that embed fastest, and what they cost. */
  static String fastest(Host host, boolean amx, boolean bfloat16, boolean onnx) {
    for (Gpu gpu : DeviceChoice.AUTO.among(host.gpus())) {
      if (Stream.of(Kind.DL4J, Kind.TORCH)
          .anyMatch(engine -> inFloat32(engine, gpu).on(host).obstacle().isEmpty())) {
        return "--device " + gpu.device();
      }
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
    if (Device.hasGpu()) {
      return Optional.empty();
    }
    String fastest = fastest();
    return fastest.equals(DEFAULT) || fastest.startsWith("--precision " + used.precision().key())
        ? Optional.empty()
        : Optional.of("This machine would embed faster with " + fastest + ".");
  }
}
