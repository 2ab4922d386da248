package org.topofm.network.engine;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.topofm.core.Text;

/** What a backend needs of a machine, as its libraries' binaries and documents say. */
record Needs(Backend backend, Host host) {
  /** The compute capabilities for which each library holds machine code. */
  private static final List<Double> TORCH = List.of(7.5, 8.0, 9.0, 10.0, 12.0);

  private static final List<Double> ONNX_LINUX = List.of(6.0, 7.0, 7.5, 8.0, 9.0);
  private static final List<Double> ONNX_WINDOWS = List.of(7.5, 8.6, 8.9);

  /** From this capability on, the driver can compile ONNX Runtime's PTX. */
  private static final double ONNX_PTX = 9.0;

  private static final List<Double> ND4J_LINUX = List.of(3.7, 5.0, 6.0, 7.0, 8.0);
  private static final List<Double> ND4J_WINDOWS = List.of(5.0, 6.1, 7.5, 8.6);

  private String engine() {
    return "the " + backend.options().engine().key() + " engine";
  }

  /**
   * The first reason why it would not run on a host, even with its build. Nothing is downloaded to
   * find it.
   */
  Optional<Obstacle> obstacle() {
    return unsupported()
        .map(cause -> new Obstacle(cause, ""))
        .or(() -> oldPart())
        .or(() -> missingLibraries());
  }

  /** As {@link #obstacle()}, or else that its build is not among the {@code builds}. */
  Optional<Obstacle> obstacle(Predicate<Build> builds) {
    return obstacle()
        .or(() -> builds.test(backend.build()) ? Optional.empty() : Optional.of(notBuilt()));
  }

  private Obstacle notBuilt() {
    return new Obstacle(
        engine()
            + (backend.onCuda() ? " needs GPU code" : " needs LibTorch")
            + ", which is not in this build",
        backend.build().howToGet());
  }

  /** Why its engine has no code for its device, if that is known. */
  Optional<String> unsupported() {
    if (!backend.onCuda()) {
      return backend.options().torch()
          ? Optional.of("LibTorch has no build for " + host.platform())
              .filter(why -> !host.platform().matches("macosx.*|.*x86_64"))
          : backend.gpu().map(apple -> engine() + " does not run on Apple's GPU");
    }
    if (!host.platform().endsWith("x86_64")) {
      return Optional.of(engine() + " has CUDA code for x86-64 only");
    }
    double capability = backend.gpu().orElseThrow().capability();
    boolean runs =
        switch (backend.options().engine()) {
          case TORCH -> covers(TORCH, capability);
          case ONNXRUNTIME -> covers(onnxCode(), capability) || capability >= ONNX_PTX;
          case DL4J, AUTO -> covers(host.windows() ? ND4J_WINDOWS : ND4J_LINUX, capability);
        };
    return Optional.of(engine() + " has no code for compute capability " + capability)
        .filter(why -> !runs && !Double.isNaN(capability));
  }

  /** Whether the driver has to compile the engine's kernels when they are first used. */
  boolean compilesKernels() {
    return backend.options().engine() == EngineOptions.Kind.ONNXRUNTIME
        && backend
            .gpu()
            .filter(each -> each.capability() >= ONNX_PTX && !covers(onnxCode(), each.capability()))
            .isPresent();
  }

  private List<Double> onnxCode() {
    return host.windows() ? ONNX_WINDOWS : ONNX_LINUX;
  }

  /** Machine code runs on the later GPUs of its own major version. */
  private static boolean covers(List<Double> compiled, double capability) {
    return compiled.stream()
        .anyMatch(code -> code <= capability && Math.floor(code) == Math.floor(capability));
  }

  /** The first part of the system that is older than its libraries need. */
  private Optional<Obstacle> oldPart() {
    Map<SystemPart, String> least = new EnumMap<>(SystemPart.class);
    if (backend.options().torch()) {
      least.putAll(
          Map.of(
              SystemPart.MACOS, "15", SystemPart.GLIBC, "2.35", SystemPart.CPP_RUNTIME, "14.44"));
    }
    if (backend.onCuda()) {
      // The first drivers for CUDA 13, 12 and 11.
      least.put(
          SystemPart.DRIVER,
          backend.options().torch() ? "580" : backend.build() == Build.CUDA ? "450" : "525");
    }
    return least.entrySet().stream()
        .flatMap(
            need ->
                need
                    .getKey()
                    .tooOld(host.versions().apply(need.getKey()), need.getValue(), engine())
                    .stream())
        .findFirst();
  }

  /** The libraries that the user has to install and the system cannot load. */
  private Optional<Obstacle> missingLibraries() {
    boolean windows = host.windows();
    return switch (backend.build()) {
      case TORCH_GPU ->
          windows
              ? missing(
                  "CUDA 13.1 and cuDNN 9",
                  "cupti.2025.4.1 cublasLt.13 cublas.13 cufft.12 cusparse.12 cusolver.12 cudnn.9")
              : missing(
                  "CUDA 13, cuDNN 9 and NCCL 2",
                  "cudart.13 cupti.13 cublasLt.13 cublas.13 cufft.12 curand.10 cusparse.12 cufile.0"
                      + " cudnn.9 nccl.2");
      case ONNXRUNTIME_GPU ->
          missing(
              "CUDA 12 and cuDNN 9",
              "cudart.12 cublasLt.12 cublas.12 cufft.11 cudnn.9" + (windows ? "" : " curand.10"));
      // ND4J brings NVIDIA's libraries, but not this one, which its cuDNN imports.
      case CUDA -> missing("zlib's WINAPI build for x64", windows ? "zlibwapi.dll" : "");
      case DEFAULT, TORCH -> Optional.empty();
    };
  }

  /** A name such as {@code cudnn.9} is spelled as the system spells that version's file. */
  private Optional<Obstacle> missing(String packages, String needed) {
    String missing =
        Text.split(needed, " ").stream()
            .map(
                name ->
                    name.replaceFirst(
                        "^(\\w+)\\.([\\d.]+)$", host.windows() ? "$1\\64_$2.dll" : "lib$1.so.$2"))
            .filter(host.loads().negate())
            .collect(Collectors.joining(", "));
    return Optional.of(
            new Obstacle(
                engine() + " needs " + missing + ", which the system cannot load",
                "install "
                    + packages
                    + " where "
                    + (host.windows() ? "PATH" : "LD_LIBRARY_PATH")
                    + " finds it"))
        .filter(obstacle -> !missing.isEmpty());
  }
}
