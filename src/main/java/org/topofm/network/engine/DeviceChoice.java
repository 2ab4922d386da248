package org.topofm.network.engine;

import java.util.List;
import org.topofm.core.BadInputException;
import org.topofm.core.Names;

/** What {@code --device} asks for: {@code auto}, {@code cpu}, {@code cuda[:N]} or {@code mps}. */
public record DeviceChoice(String text) {
  public static final DeviceChoice AUTO = new DeviceChoice("auto");

  public DeviceChoice {
    if (!text.matches("cuda:\\d{1,3}")) {
      Names.require("--device", "device", text, List.of("auto", "cpu", "cuda", "mps"));
    }
  }

  /** Whether only a GPU will do. */
  public boolean insists() {
    return !equals(AUTO) && !text.equals("cpu");
  }

  /** The same choice for a process that is shown the chosen GPU alone. */
  public DeviceChoice pinned() {
    return new DeviceChoice(text.replaceFirst(":.*", ""));
  }

  /** The GPUs that it allows. {@code auto} takes none whose kind the driver cannot tell. */
  List<Gpu> among(List<Gpu> gpus) {
    if (!insists()) {
      return gpus.stream().filter(gpu -> equals(AUTO) && !Double.isNaN(gpu.capability())).toList();
    }
    boolean apple = text.equals("mps");
    List<Gpu> ofMaker = gpus.stream().filter(gpu -> gpu.apple() == apple).toList();
    if (ofMaker.isEmpty()) {
      throw apple
          ? refused(
              "this is not a Mac with Apple silicon, or its Java is one for Intel",
              "pass --device cpu or auto")
          : refused(
              "no NVIDIA GPU was found", "pass --device cpu or auto, or install NVIDIA's driver");
    }
    if (!text.contains(":")) {
      return ofMaker;
    }
    int number = Integer.parseInt(text.substring("cuda:".length()));
    if (number >= ofMaker.size()) {
      throw refused("there is no such GPU", "give a number from 0 to " + (ofMaker.size() - 1));
    }
    return List.of(ofMaker.get(number));
  }

  BadInputException refused(String cause, String fix) {
    return new BadInputException("--device " + text, cause, fix);
  }
}
