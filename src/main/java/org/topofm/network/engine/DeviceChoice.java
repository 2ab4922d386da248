package org.topofm.network.engine;

import java.util.List;
import java.util.Optional;
import org.topofm.core.BadInputException;
import org.topofm.core.Names;

/** What {@code --device} asks for: {@code auto}, {@code cpu}, {@code cuda} or {@code cuda:N}. */
public record DeviceChoice(String text) {
  public static final DeviceChoice AUTO = new DeviceChoice("auto");

  public DeviceChoice {
    if (!text.matches("cuda:\\d{1,3}")) {
      Names.require("--device", "device", text, List.of("auto", "cpu", "cuda"));
    }
  }

  /** Whether only a GPU will do. */
  boolean cuda() {
    return text.startsWith("cuda");
  }

  /** The GPU to run on, if any. {@code auto} takes only one that is known to work. */
  Optional<Gpu> among(List<Gpu> gpus, EngineOptions options) {
    boolean nd4j = options.allowsNd4j();
    Optional<Gpu> suitable = gpus.stream().filter(Gpu::suitsNd4j).findFirst();
    if (!cuda()) {
      return suitable.filter(gpu -> equals(AUTO) && nd4j);
    }
    if (options.precision() != EngineOptions.Precision.FLOAT32) {
      throw refused(
          options.precision().key() + " runs on the CPU only",
          "drop --precision, or pass --device cpu");
    }
    if (gpus.isEmpty()) {
      throw refused(
          "no NVIDIA GPU was found", "pass --device cpu or auto, or install NVIDIA's driver");
    }
    int number =
        text.contains(":")
            ? Integer.parseInt(text.substring("cuda:".length()))
            : suitable.filter(gpu -> nd4j).map(Gpu::number).orElse(0);
    if (number >= gpus.size()) {
      throw refused("there is no such GPU", "give a number from 0 to " + (gpus.size() - 1));
    }
    Gpu gpu = gpus.get(number);
    if (nd4j && gpu.obstacle().isPresent()) {
      throw refused(
          gpu.describe(),
          (gpu.needsOnnxRuntime() ? "embed with --engine onnxruntime, or " : "")
              + "pass --device cpu");
    }
    return Optional.of(gpu);
  }

  BadInputException refused(String cause, String fix) {
    return new BadInputException("--device " + text, cause, fix);
  }
}
