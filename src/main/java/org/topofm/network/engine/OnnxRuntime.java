package org.topofm.network.engine;

import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtLoggingLevel;
import java.util.Optional;
import org.topofm.core.LoadFailure;

/** Loads ONNX Runtime's natives once, or knows why they do not load here. */
final class OnnxRuntime {
  private static final String NAME = "ONNX Runtime";
  private static final String CPP_RUNTIME = "14.40";

  private static final Optional<LoadFailure> OBSTACLE = load();

  private OnnxRuntime() {}

  /** Why it does not load, with the fix, if it does not. */
  static Optional<LoadFailure> obstacle() {
    return OBSTACLE;
  }

  static OrtEnvironment environment() {
    if (OBSTACLE.isPresent()) {
      throw OBSTACLE.get().error();
    }
    return OrtEnvironment.getEnvironment();
  }

  private static Optional<LoadFailure> load() {
    Optional<LoadFailure> old =
        SystemPart.CPP_RUNTIME
            .tooOld(SystemPart.CPP_RUNTIME.version(), CPP_RUNTIME, "it")
            .map(why -> new LoadFailure(NAME, why.cause(), why.fix()));
    if (old.isPresent()) {
      return old;
    }
    try {
      OrtEnvironment.getEnvironment(OrtLoggingLevel.ORT_LOGGING_LEVEL_FATAL);
      return Optional.empty();
    } catch (LinkageError e) {
      return Optional.of(
          explain(e, System.getProperty("os.name"), System.getProperty("os.version")));
    }
  }

  static LoadFailure explain(LinkageError failure, String system, String version) {
    LoadFailure general = LoadFailure.of(NAME, failure);
    if (system.startsWith("Mac") && version.matches("(1[0-2]|13\\.[0-3])(\\..*)?|13")) {
      return new LoadFailure(
          NAME, "it needs macOS 13.4 or newer, and this is " + version, "update macOS");
    }
    if (system.startsWith("Windows") && String.valueOf(failure.getMessage()).contains(".dll:")) {
      return new LoadFailure(
          NAME,
          "it needs msvcp140.dll " + CPP_RUNTIME + " or newer",
          "install Microsoft's latest Visual C++ Redistributable for x64, and a current JDK");
    }
    return general;
  }
}
