package org.topofm.network.torch;

import java.util.ArrayList;
import java.util.List;
import org.bytedeco.javacpp.ClassProperties;
import org.bytedeco.javacpp.Loader;
import org.bytedeco.openblas.global.openblas;
import org.bytedeco.pytorch.global.torch;
import org.slf4j.LoggerFactory;

/**
 * Loads our own copy of LibTorch, each library after those that it needs. JavaCPP would load {@code
 * torch} before it has unpacked {@code torch_cpu}. The system then supplies its own, if it has one,
 * and the process crashes.
 */
final class TorchLibraries {
  private static final List<String> OWN = List.of("c10", "torch_cpu", "c10_cuda", "torch_cuda");

  private TorchLibraries() {}

  static void load() {
    Loader.load(openblas.class);
    ClassProperties properties = Loader.loadProperties(torch.class, Loader.loadProperties(), true);
    List<String> libraries = new ArrayList<>(properties.get("platform.preload"));
    libraries.removeAll(OWN);
    libraries.addAll(OWN);
    for (String library : libraries) {
      try {
        Loader.loadLibrary(
            torch.class, Loader.findLibrary(torch.class, properties, library), library);
      } catch (UnsatisfiedLinkError e) {
        // Not every build has each of them. If one is needed, the loading that follows says so.
        LoggerFactory.getLogger("org.topofm").info("{}", e.getMessage());
      }
    }
  }
}
