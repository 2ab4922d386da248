package org.topofm.network.engine;

import org.jspecify.annotations.Nullable;
import org.topofm.core.BadInputException;
import org.topofm.core.Keyed;
import org.topofm.core.Listener;
import org.topofm.network.Encoder;
import org.topofm.network.weights.Backbone;
import org.topofm.network.weights.OnnxModel;

/** What runs the network, and in which precision. */
public record EngineOptions(Kind engine, Precision precision) {
  public static final EngineOptions DEFAULT = new EngineOptions(Kind.DL4J, Precision.FLOAT32);

  /** The engines. */
  public enum Kind implements Keyed {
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
    if (precision != Precision.FLOAT32 && engine != usualEngine(precision)) {
      throw new BadInputException(
          "--precision " + precision.key(),
          "the " + engine.key() + " engine does not run it",
          "pass --engine " + usualEngine(precision).key());
    }
  }

  /** The options that a user named. Without an engine, the first that runs the precision. */
  public static EngineOptions parse(@Nullable String engine, String precision) {
    Precision type = Keyed.parse("--precision", "precision", precision, Precision.class);
    return new EngineOptions(
        engine == null ? usualEngine(type) : Keyed.parse("--engine", "engine", engine, Kind.class),
        type);
  }

  private static Kind usualEngine(Precision precision) {
    return precision == Precision.INT8 ? Kind.ONNXRUNTIME : Kind.DL4J;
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
}
