package org.topofm.network.engine;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.URL;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Enumeration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.apache.commons.io.IOUtils;
import org.apache.commons.lang3.SystemUtils;
import org.apache.commons.lang3.reflect.MethodUtils;
import org.nd4j.common.config.ND4JClassLoading;
import org.nd4j.linalg.factory.Nd4j;
import org.slf4j.LoggerFactory;
import org.topofm.core.BadInputException;
import org.topofm.core.Installation;
import org.topofm.core.Listener;
import org.topofm.core.math.Matrices;

/** Keeps the process on one device. ND4J's part of the choice holds once ND4J has loaded. */
public final class Device {
  private static final String NO_TF32 = "NVIDIA_TF32_OVERRIDE";
  private static final Map<String, Torch> TORCH = new ConcurrentHashMap<>();
  private static volatile boolean cudaOffered = Build.CUDA.present();
  private static volatile Backend current = Backend.onCpu(EngineOptions.DEFAULT);

  private Device() {}

  /**
   * Starts the backend that suits a request, and returns its engine and precision. Call this before
   * anything uses ND4J.
   */
  public static synchronized EngineOptions select(BackendRequest request, Listener listener) {
    if (SystemUtils.IS_OS_WINDOWS) {
      // ND4J brings a C++ runtime that is too old for ONNX Runtime, and the first to load stays.
      OnnxRuntime.obstacle();
    }
    Backend backend = request.choose(Host.here(), Build::present, listener);
    try {
      start(backend, listener);
    } catch (BadInputException e) {
      if (request.device().insists() || backend.gpu().isEmpty()) {
        throw e;
      }
      listener.warn("The GPU did not start, so the CPU is used. " + e.getMessage());
      start(request.onCpu(Host.here(), Build::present), listener);
    }
    return current.options().runnable(listener);
  }

  private static void start(Backend backend, Listener listener) {
    if (backend.build() != Build.CUDA) {
      hideCuda();
    } else if (!startOn(backend.gpu().orElseThrow())) {
      throw new BadInputException(
          "ND4J",
          "its CUDA backend did not load",
          "update NVIDIA's driver, or pass --device cpu; TOPOFM_DEBUG=1 shows why");
    }
    if (backend.options().torch()) {
      torchOn(backend.device());
    }
    current = backend;
    if (backend.on(Host.here()).compilesKernels()) {
      listener.note(
          "The driver compiles ONNX Runtime's kernels for this GPU on first use, which can take"
              + " minutes. Later runs take them from its cache.");
    }
    if (allowsTf32(backend.options())) {
      listener.warn(
          "cuDNN may round ND4J's convolutions to TF32. Fix: set "
              + NO_TF32
              + "=0 before Java starts, as the launchers do.");
    }
  }

  /** Does work on another backend of a library that is not bound to one device, as ND4J is. */
  public static synchronized <T> T during(Backend backend, Supplier<T> work) {
    Backend before = current;
    current = backend;
    try {
      return work.get();
    } finally {
      current = before;
    }
  }

  /** Whether ND4J runs on a GPU. */
  public static boolean onGpu() {
    return cudaOffered && !Nd4j.getEnvironment().isCPU();
  }

  /** Whether any engine does. */
  static boolean hasGpu() {
    return current.gpu().isPresent();
  }

  /** The GPU on which an engine runs, if any. */
  static Optional<Gpu> gpuOf(EngineOptions.Kind engine) {
    return current.gpu().filter(gpu -> current.options().engine() == engine);
  }

  /** LibTorch, on its device. */
  public static Torch torch() {
    return torchOn(gpuOf(EngineOptions.Kind.TORCH).map(Gpu::device).orElse("cpu"));
  }

  private static Torch torchOn(String device) {
    return TORCH.computeIfAbsent(device, Torch::on);
  }

  /** What a cache key adds for an engine's device: nothing for the CPU, as it always has. */
  static String key(EngineOptions.Kind engine) {
    return gpuOf(engine).map(gpu -> gpu.apple() ? " on mps" : " on cuda").orElse("");
  }

  /** An engine, its precision and its GPU if it has one, for provenance. */
  public static Map<String, String> describe(EngineOptions options) {
    Map<String, String> facts = new HashMap<>();
    facts.put("engine", options.engine().key());
    facts.put("precision", options.precision().key() + (allowsTf32(options) ? " with TF32" : ""));
    gpuOf(options.engine())
        .ifPresent(gpu -> facts.put("device", gpu.device() + ", " + gpu.describe()));
    return facts;
  }

  /** ND4J allows TF32 wherever the GPU has it, and only the environment can forbid it. */
  private static boolean allowsTf32(EngineOptions options) {
    return options.engine() == EngineOptions.Kind.DL4J
        && gpuOf(options.engine()).filter(gpu -> gpu.capability() >= 8).isPresent()
        && !Installation.variable(NO_TF32).orElse("").equals("0");
  }

  /**
   * ND4J ranks its backends by environment variables, which a process cannot set for itself. So it
   * is shown one alone.
   */
  private static void hideCuda() {
    if (cudaOffered) {
      cudaOffered = false;
      ND4JClassLoading.setNd4jClassloader(new CpuBackendOnly(Device.class.getClassLoader()));
    }
  }

  /** ND4J would spread threads across GPUs, and move weights away from under one that uses them. */
  private static boolean startOn(Gpu gpu) {
    try {
      Object environment =
          MethodUtils.invokeStaticMethod(
              Class.forName("org.nd4j.jita.conf.CudaEnvironment"), "getInstance");
      Object settings = MethodUtils.invokeMethod(environment, "getConfiguration");
      MethodUtils.invokeMethod(settings, "allowMultiGPU", false);
      MethodUtils.invokeMethod(settings, "useDevice", gpu.number());
    } catch (ReflectiveOperationException | LinkageError e) {
      LoggerFactory.getLogger("org.topofm").info("The CUDA backend did not load.", e);
      hideCuda();
    }
    Matrices.useThreads(1);
    return onGpu();
  }

  /** Leaves every other backend out of the services that ND4J looks through. */
  private static final class CpuBackendOnly extends ClassLoader {
    CpuBackendOnly(ClassLoader parent) {
      super(parent);
    }

    @Override
    public Enumeration<URL> getResources(String name) throws IOException {
      List<URL> kept = new ArrayList<>();
      for (URL service : Collections.list(super.getResources(name))) {
        if (!name.startsWith("META-INF/services/")
            || !IOUtils.toString(service, UTF_8)
                .matches("(?s).*org\\.nd4j\\.(linalg\\.jcublas|jita)\\..*")) {
          kept.add(service);
        }
      }
      return Collections.enumeration(kept);
    }
  }
}
