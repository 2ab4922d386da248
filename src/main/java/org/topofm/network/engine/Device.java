package org.topofm.network.engine;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.URL;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.apache.commons.io.IOUtils;
import org.apache.commons.lang3.SystemUtils;
import org.apache.commons.lang3.reflect.MethodUtils;
import org.nd4j.common.config.ND4JClassLoading;
import org.nd4j.linalg.factory.Nd4j;
import org.slf4j.LoggerFactory;
import org.topofm.core.Listener;
import org.topofm.core.math.Matrices;

/** Keeps the process on one device. ND4J's part of the choice holds once ND4J has loaded. */
public final class Device {
  private static final String CUDA_BACKEND = "/org/nd4j/linalg/jcublas/JCublasBackend.class";

  private static volatile boolean cudaOffered = hasCudaBackend();
  private static volatile OptionalInt onnxGpu = OptionalInt.empty();

  private Device() {}

  /** Whether this build has ND4J's CUDA backend, which prints a stack trace if it fails to load. */
  public static boolean hasCudaBackend() {
    return Device.class.getResource(CUDA_BACKEND) != null;
  }

  /** Call this before anything uses ND4J. */
  public static synchronized void select(
      DeviceChoice choice, EngineOptions options, Listener listener) {
    if (SystemUtils.IS_OS_WINDOWS) {
      // ND4J brings a C++ runtime that is too old for ONNX Runtime, and the first to load stays.
      OnnxRuntime.obstacle();
    }
    Optional<Gpu> gpu =
        choice.among(choice.cuda() || hasCudaBackend() ? Gpu.visible() : List.of(), options);
    boolean onnx = gpu.isPresent() && options.engine() == EngineOptions.Kind.ONNXRUNTIME;
    if (choice.cuda() && !(onnx ? OnnxRuntime.hasCuda() : hasCudaBackend())) {
      throw choice.refused(
          "this build has no CUDA code for the " + (onnx ? "onnxruntime" : "dl4j") + " engine",
          "start ./topofm from a checkout, or build the archive with "
              + (onnx ? "-Ponnxruntime-gpu" : "-Pcuda"));
    }
    onnxGpu = onnx ? OptionalInt.of(gpu.orElseThrow().number()) : OptionalInt.empty();
    if (gpu.isEmpty() || onnx) {
      hideCuda();
    } else if (!startOn(gpu.orElseThrow())) {
      if (choice.cuda()) {
        throw choice.refused(
            "ND4J's CUDA backend did not load",
            "update NVIDIA's driver, or pass --device cpu; TOPOFM_DEBUG=1 shows why");
      }
      listener.warn(
          "ND4J's CUDA backend did not load, so the CPU is used. TOPOFM_DEBUG=1 shows why.");
    }
  }

  /** Whether ND4J runs on a GPU. */
  public static boolean onGpu() {
    return cudaOffered && !Nd4j.getEnvironment().isCPU();
  }

  /** The GPU on which ONNX Runtime runs, if any. */
  static OptionalInt onnxGpu() {
    return onnxGpu;
  }

  /** What a cache key adds for an engine's device: nothing for the CPU, as it always has. */
  static String key(EngineOptions.Kind engine) {
    return (engine == EngineOptions.Kind.DL4J ? onGpu() : onnxGpu.isPresent()) ? " on cuda" : "";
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
