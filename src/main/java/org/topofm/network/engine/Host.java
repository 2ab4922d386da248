package org.topofm.network.engine;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.apache.commons.lang3.math.NumberUtils;
import org.bytedeco.javacpp.Loader;
import org.slf4j.LoggerFactory;
import org.topofm.core.Text;

/**
 * The facts about a machine that decide its backend. Tests make up their own.
 *
 * @param platform such as {@code linux-x86_64} or {@code macosx-arm64}
 * @param version the operating system's
 * @param loads whether the system can load the library of this file name
 */
public record Host(String platform, String version, List<Gpu> gpus, Predicate<String> loads) {
  /** Where else CUDA's installer puts its libraries. LibTorch looks there too. */
  private static final List<String> FOLDERS =
      List.of(
          "",
          "/usr/local/cuda/lib64/",
          "/usr/local/cuda/extras/CUPTI/lib64/",
          "C:/Program Files/NVIDIA GPU Computing Toolkit/CUDA/v13.1/extras/CUPTI/lib64/");

  private static final class Here {
    static final String PLATFORM = Loader.Detector.getPlatform();
    static final Host HOST =
        new Host(
            PLATFORM,
            System.getProperty("os.version"),
            PLATFORM.equals("macosx-arm64") ? List.of(Gpu.APPLE) : Gpu.visible(),
            Host::load);
  }

  /** This machine. The driver is asked once. */
  public static Host here() {
    return Here.HOST;
  }

  boolean windows() {
    return platform.startsWith("windows");
  }

  /** Why LibTorch does not run here at all, if it does not. */
  Optional<String> torchObstacle() {
    if (platform.startsWith("macosx")) {
      return Optional.of("LibTorch needs macOS 15 or newer")
          .filter(why -> NumberUtils.toInt(Text.split(version, "\\.").get(0)) < 15);
    }
    return Optional.of("LibTorch has no build for " + platform)
        .filter(why -> !platform.endsWith("x86_64"));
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
