package org.topofm.network.engine;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.nd4j.linalg.factory.Nd4j;
import org.nd4j.nativeblas.NativeOpsHolder;
import org.topofm.core.BadInputException;
import org.topofm.core.Names;
import org.topofm.core.Text;
import org.topofm.core.math.Matrices;

/**
 * Chooses between ND4J's CPU and CUDA backends. The choice holds for the process once ND4J has
 * loaded.
 */
public final class Device {
  public static final List<String> CHOICES = List.of("auto", "cpu", "cuda");

  private Device() {}

  /**
   * Call this before anything uses ND4J. Under {@code auto}, ND4J takes CUDA where its backend
   * finds a GPU.
   */
  public static void select(String choice) {
    Names.require("--device", "device", choice, CHOICES);
    if (choice.equals("cpu")) {
      System.setProperty("org.nd4j.cpu.priority", "1000");
    }
    if (choice.equals("cuda")) {
      String fix =
          "pass --device cpu or auto; for a GPU, install NVIDIA's driver and start ./topofm"
              + " --device cuda from a checkout, which builds with -Pcuda";
      if (Device.class.getResource("/org/nd4j/linalg/jcublas/JCublasBackend.class") == null) {
        throw new BadInputException(
            "--device cuda", "no NVIDIA GPU was found, or this build has no CUDA backend", fix);
      }
      Matrices.useThreads(1);
      if (!onGpu()) {
        throw new BadInputException("--device cuda", "the CUDA backend found no usable GPU", fix);
      }
    }
  }

  public static boolean onGpu() {
    return !Nd4j.getEnvironment().isCPU();
  }

  /** The loaded backend and its natives, for {@code doctor}. */
  public static Map<String, String> describe() {
    Matrices.useThreads(1);
    Map<String, String> facts = new LinkedHashMap<>();
    facts.put(
        "backend",
        (onGpu() ? "CUDA" : "CPU") + " (" + Nd4j.getBackend().getClass().getSimpleName() + ")");
    String build = NativeOpsHolder.getInstance().getDeviceNativeOps().buildInfo();
    String libraries =
        Text.split(build, "\n").stream()
            .filter(line -> line.startsWith("HAVE_"))
            .map(line -> line.substring("HAVE_".length()))
            .collect(Collectors.joining(", "));
    Matcher jar =
        Pattern.compile("nd4j-(?:native|cuda-[\\d.]+)-\\d[^-]*-M[\\d.]+-([\\w-]+)\\.jar")
            .matcher(System.getProperty("java.class.path"));
    facts.put("natives", (jar.find() ? jar.group(1) : "unknown") + " with " + libraries);
    facts.put(
        "int8 weights",
        OnnxEngine.hasDotProducts() ? "8 bits" : "7 bits, as the processor may saturate");
    return facts;
  }
}
