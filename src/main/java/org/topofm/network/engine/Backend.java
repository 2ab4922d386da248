package org.topofm.network.engine;

import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.topofm.core.Text;

/** An engine and its precision, on a GPU or else on the CPU. */
public record Backend(EngineOptions options, Optional<Gpu> gpu) {
  /** The compute capabilities for which each library holds machine code. */
  private static final List<Double> TORCH = List.of(7.5, 8.0, 9.0, 10.0, 12.0);

  private static final List<Double> ONNX_LINUX = List.of(6.0, 7.0, 7.5, 8.0, 9.0);
  private static final List<Double> ONNX_WINDOWS = List.of(7.5, 8.6, 8.9);

  /** From this capability on, the driver can compile ONNX Runtime's PTX. */
  private static final double ONNX_PTX = 9.0;

  /** The range of ND4J 1.0.0-M2.1, which has no PTX. */
  private static final double ND4J_OLDEST = 3.7;

  private static final double ND4J_NEWEST = 8.9;

  /** What stands in a backend's way, and how to remove it. */
  record Obstacle(String cause, String fix) {}

  static Backend onCpu(EngineOptions options) {
    return new Backend(options, Optional.empty());
  }

  /** What {@code --device} calls its device. */
  public String device() {
    return gpu.map(Gpu::device).orElse("cpu");
  }

  /** The build that holds its libraries. */
  public Build build() {
    return switch (options.engine()) {
      case TORCH -> onCuda() ? Build.TORCH_GPU : Build.TORCH;
      case ONNXRUNTIME -> onCuda() ? Build.ONNXRUNTIME_GPU : Build.DEFAULT;
      case DL4J, AUTO -> onCuda() ? Build.CUDA : Build.DEFAULT;
    };
  }

  private boolean onCuda() {
    return gpu.filter(each -> !each.apple()).isPresent();
  }

  /** Why its engine has no code for its device, if that is known. */
  Optional<String> unsupported(Host host) {
    String engine = "the " + options.engine().key() + " engine ";
    if (!onCuda()) {
      return options.torch()
          ? host.torchObstacle()
          : gpu.map(apple -> engine + "does not run on Apple's GPU");
    }
    if (!host.platform().endsWith("x86_64")) {
      return Optional.of(engine + "has CUDA code for x86-64 only");
    }
    double capability = gpu.orElseThrow().capability();
    boolean runs =
        switch (options.engine()) {
          case TORCH -> covers(TORCH, capability);
          case ONNXRUNTIME -> covers(onnxCode(host), capability) || capability >= ONNX_PTX;
          case DL4J, AUTO -> capability >= ND4J_OLDEST && capability <= ND4J_NEWEST;
        };
    return Optional.of(engine + "has no code for compute capability " + capability)
        .filter(why -> !runs && !Double.isNaN(capability));
  }

  /** Whether the driver has to compile the engine's kernels when they are first used. */
  boolean compilesKernels(Host host) {
    return options.engine() == EngineOptions.Kind.ONNXRUNTIME
        && gpu.filter(
                each -> each.capability() >= ONNX_PTX && !covers(onnxCode(host), each.capability()))
            .isPresent();
  }

  private static List<Double> onnxCode(Host host) {
    return host.windows() ? ONNX_WINDOWS : ONNX_LINUX;
  }

  /** Machine code runs on the later GPUs of its own major version. */
  private static boolean covers(List<Double> compiled, double capability) {
    return compiled.stream()
        .anyMatch(code -> code <= capability && Math.floor(code) == Math.floor(capability));
  }

  /** Those of NVIDIA's libraries that the user has to install and the system cannot load. */
  Optional<Obstacle> missingLibraries(Host host) {
    String needed =
        switch (build()) {
          case TORCH_GPU ->
              host.windows()
                  ? "cupti.2025.4.1 cublasLt.13 cublas.13 cufft.12 cusparse.12 cusolver.12 cudnn.9"
                  : "cudart.13 cupti.13 cublasLt.13 cublas.13 cufft.12 curand.10 cusparse.12"
                      + " cufile.0 cudnn.9 nccl.2";
          case ONNXRUNTIME_GPU ->
              "cudart.12 cublasLt.12 cublas.12 cufft.11 cudnn.9"
                  + (host.windows() ? "" : " curand.10");
          default -> "";
        };
    String missing =
        Text.split(needed, " ").stream()
            .map(
                name ->
                    name.replaceFirst(
                        "(.*?)\\.(.*)", host.windows() ? "$1\\64_$2.dll" : "lib$1.so.$2"))
            .filter(host.loads().negate())
            .collect(Collectors.joining(", "));
    String packages =
        !options.torch()
            ? "CUDA 12 and cuDNN 9"
            : host.windows() ? "CUDA 13.1 and cuDNN 9" : "CUDA 13, cuDNN 9 and NCCL 2";
    return Optional.of(
            new Obstacle(
                "the "
                    + options.engine().key()
                    + " engine needs "
                    + missing
                    + ", which the system cannot load",
                "install "
                    + packages
                    + " where "
                    + (host.windows() ? "PATH" : "LD_LIBRARY_PATH")
                    + " finds them"))
        .filter(obstacle -> !missing.isEmpty());
  }
}
