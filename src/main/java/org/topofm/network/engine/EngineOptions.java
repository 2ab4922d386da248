package org.topofm.network.engine;

import org.topofm.core.BadInputException;
import org.topofm.core.Keyed;
import org.topofm.core.Listener;
import org.topofm.network.Encoder;
import org.topofm.network.weights.Backbone;
import org.topofm.network.weights.OnnxModel;

/** What runs the network, and in which precision. */
public record EngineOptions(Kind engine, Precision precision) {
  public static final EngineOptions DEFAULT = new EngineOptions(Kind.AUTO, Precision.FLOAT32);

  /** The engines. */
  public enum Kind implements Keyed {
    /** The fastest of the others that loads here and runs the precision. */
    AUTO,
    /** ND4J's operations, or on x86-64 the oneDNN library that they would call. */
    DL4J,
    ONNXRUNTIME
  }

  /** The number types that a network runs in. */
  public enum Precision implements Keyed {
    FLOAT32,
    BFLOAT16,
    INT8
  }

  public EngineOptions {
    if (precision != Precision.FLOAT32) {
      Kind only = precision == Precision.INT8 ? Kind.ONNXRUNTIME : Kind.DL4J;
      if (engine != Kind.AUTO && engine != only) {
        throw new BadInputException(
            "--precision " + precision.key(),
            "the " + engine.key() + " engine does not run it",
            "pass --engine " + only.key());
      }
      engine = only;
    }
  }

  /** The options that a user named. */
  public static EngineOptions parse(String engine, String precision) {
    return new EngineOptions(
        Keyed.parse("--engine", "engine", engine, Kind.class),
        Keyed.parse("--precision", "precision", precision, Precision.class));
  }

  /**
   * These options with an engine in place of {@code auto}. On a processor, ND4J's own operations
   * are several times slower than oneDNN or ONNX Runtime, which are level.
   */
  public EngineOptions resolved() {
    if (engine != Kind.AUTO) {
      return this;
    }
    boolean onnx = nd4jIsSlow() && OnnxRuntime.obstacle().isEmpty();
    return new EngineOptions(onnx ? Kind.ONNXRUNTIME : Kind.DL4J, precision);
  }

  /** Whether DL4J may run the network in float32, as training and ND4J's CUDA backend need. */
  public boolean allowsNd4j() {
    return engine != Kind.ONNXRUNTIME && precision == Precision.FLOAT32;
  }

  /** These options or, with a warning, float32 in place of a bfloat16 that this machine lacks. */
  public EngineOptions runnable(Listener listener) {
    if (!bfloat16() || OneDnn.hasBfloat16()) {
      return this;
    }
    listener.warn(
        (OneDnn.available()
                ? "This processor has neither AMX nor AVX-512 BF16"
                : "bfloat16 needs Linux on x86-64")
            + ", so the network runs in float32, not in bfloat16.");
    return DEFAULT;
  }

  /**
   * Runs a network on pictures of a side. A ResNet is read at {@code stage}, and any other model at
   * its layer.
   */
  public Encoder encoder(Backbone network, int stage, int side) {
    if (network instanceof OnnxModel model && precision == Precision.FLOAT32) {
      return new OnnxEncoder(model, side);
    }
    return new ResNetEncoder(
        network.resNet("--precision " + precision.key()).upTo(stage, side), this);
  }

  public boolean int8() {
    return precision == Precision.INT8;
  }

  public boolean bfloat16() {
    return precision == Precision.BFLOAT16;
  }

  /** Warns if {@code auto} is left with ND4J's own operations, and says how to mend that. */
  public void warnIfSlow(Listener listener) {
    if (engine == Kind.AUTO && nd4jIsSlow()) {
      OnnxRuntime.obstacle()
          .ifPresent(
              why ->
                  listener.warn(
                      "The network runs on ND4J, which is several times slower than it could be. "
                          + why.message()));
    }
  }

  private static boolean nd4jIsSlow() {
    return !Device.onGpu() && !OneDnn.available();
  }
}
