package org.topofm.network.engine;

import java.util.Optional;

/** An engine and its precision, on a GPU or else on the CPU. */
public record Backend(EngineOptions options, Optional<Gpu> gpu) {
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

  boolean onCuda() {
    return gpu.filter(each -> !each.apple()).isPresent();
  }

  /** What it needs of a machine. */
  Needs on(Host host) {
    return new Needs(this, host);
  }
}
