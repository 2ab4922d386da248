package org.topofm.network.engine;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Predicate;
import org.bytedeco.javacpp.Loader;
import org.slf4j.LoggerFactory;

/**
 * The facts about a machine that decide its backend. Tests make up their own.
 *
 * @param platform such as {@code linux-x86_64} or {@code macosx-arm64}
 * @param versions of the system's parts, which are asked only when a backend needs them
 * @param loads whether the system can load the library of this file name
 */
public record Host(
    String platform,
    List<Gpu> gpus,
    Function<SystemPart, Optional<String>> versions,
    Predicate<String> loads) {
  /** Where else CUDA's installer puts its libraries. LibTorch looks there too. */
  private static final List<String> FOLDERS =
      List.of(
          "",
          "/usr/local/cuda/lib64/",
          "/usr/local/cuda/extras/CUPTI/lib64/",
          "C:/Program Files/NVIDIA GPU Computing Toolkit/CUDA/v13.1/extras/CUPTI/lib64/");

  private static final class Here {
    static final String PLATFORM = Loader.Detector.getPlatform();
    static final Map<SystemPart, Optional<String>> VERSIONS = new ConcurrentHashMap<>();
    static final Host HOST =
        new Host(
            PLATFORM,
            PLATFORM.equals("macosx-arm64") ? List.of(Gpu.APPLE) : Gpu.visible(),
            part -> VERSIONS.computeIfAbsent(part, SystemPart::version),
            Host::load);
  }

  /** This machine. The driver is asked once. */
  public static Host here() {
    return Here.HOST;
  }

  boolean windows() {
    return platform.startsWith("windows");
  }

  private static boolean load(String library) {
    for (String folder : FOLDERS) {
      try {
        Loader.loadGlobal(folder + library);
        return true;
      } catch (UnsatisfiedLinkError e) {
        LoggerFactory.getLogger("org.topofm").info("{}", e.getMessage());
      }
    }
    return false;
  }
}
