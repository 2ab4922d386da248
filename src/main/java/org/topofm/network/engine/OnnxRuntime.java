package org.topofm.network.engine;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtLoggingLevel;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.topofm.core.LoadFailure;
import org.topofm.core.Text;
import org.topofm.core.io.Binary;

/** Loads ONNX Runtime's natives once, or knows why they do not load here. */
final class OnnxRuntime {
  private static final String NAME = "ONNX Runtime";
  private static final String CPP_RUNTIME = "msvcp140.dll";

  /** The first bytes of a DLL's {@code VS_FIXEDFILEINFO}, which holds its version. */
  private static final String VERSION_MARK = "\u00bd\u0004\u00ef\u00fe\0\0\1\0";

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
    // Java loads its own C++ runtime first, and an old one may crash the process, not merely fail.
    Optional<LoadFailure> old =
        oldCppRuntime(Path.of(System.getProperty("java.home"), "bin", CPP_RUNTIME));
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
          "it needs " + CPP_RUNTIME + " 14.40 or newer",
          "install Microsoft's latest Visual C++ Redistributable for x64, and a current JDK");
    }
    return general;
  }

  static Optional<LoadFailure> oldCppRuntime(Path dll) {
    if (!Files.isReadable(dll)) {
      return Optional.empty();
    }
    byte[] bytes = Binary.head(dll, 1 << 23);
    int mark = new String(bytes, ISO_8859_1).lastIndexOf(VERSION_MARK, bytes.length - 12);
    if (mark < 0) {
      return Optional.empty();
    }
    ByteBuffer fields = ByteBuffer.wrap(bytes).order(LITTLE_ENDIAN);
    int minor = fields.getChar(mark + 8);
    int major = fields.getChar(mark + 10);
    return major > 14 || (major == 14 && minor >= 40)
        ? Optional.empty()
        : Optional.of(
            new LoadFailure(
                NAME,
                Text.format(
                    "it needs version 14.40 or newer of %s, which is %d.%d", dll, major, minor),
                "use a newer JDK; or remove that file, and install Microsoft's latest Visual C++"
                    + " Redistributable for x64"));
  }
}
