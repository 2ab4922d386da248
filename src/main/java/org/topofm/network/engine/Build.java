package org.topofm.network.engine;

import org.bytedeco.javacpp.Loader;
import org.topofm.core.Keyed;

/** A set of libraries that topofm is built with. Only the default is small enough for everyone. */
public enum Build implements Keyed {
  DEFAULT("", 0),
  CUDA("cuda", 3100),
  ONNXRUNTIME_GPU("onnxruntime-gpu", 450),
  TORCH("torch", 115),
  TORCH_GPU("torch,torch-gpu", 485);

  private final String profiles;
  private final int megabytes;

  Build(String profiles, int megabytes) {
    this.profiles = profiles;
    this.megabytes = megabytes;
  }

  /** The Maven profiles that make it, joined by commas. */
  public String profiles() {
    return profiles;
  }

  /** The most that it downloads beyond the default, on any platform. */
  public int megabytes() {
    return megabytes;
  }

  /** Whether this process has its libraries. */
  public boolean present() {
    return switch (this) {
      case DEFAULT -> true;
      case CUDA -> has("org/nd4j/linalg/jcublas/JCublasBackend.class");
      case ONNXRUNTIME_GPU ->
          has("ai/onnxruntime/native/linux-x64/libonnxruntime_providers_cuda.so")
              || has("ai/onnxruntime/native/win-x64/onnxruntime_providers_cuda.dll");
      case TORCH -> hasTorch("") || hasTorch("-gpu");
      case TORCH_GPU -> hasTorch("-gpu");
    };
  }

  /** Whether it downloads gigabytes, which only {@code --device cuda} may start. */
  boolean huge() {
    return megabytes >= 1000;
  }

  /** How to get it, for the fix in a message. */
  String howToGet() {
    return "start topofm from a checkout"
        + (huge() ? " with --device cuda, which downloads up to " + megabytes + " MB" : "")
        + ", or build it with -P"
        + profiles;
  }

  private static boolean hasTorch(String extension) {
    return has("org/topofm/network/torch/LibTorch.class")
        && has(
            "org/bytedeco/pytorch/"
                + Loader.Detector.getPlatform()
                + extension
                + "/"
                + System.mapLibraryName("jnitorch"));
  }

  private static boolean has(String resource) {
    return Build.class.getResource("/" + resource) != null;
  }
}
