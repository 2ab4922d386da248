package org.topofm.network.engine;

import org.jspecify.annotations.Nullable;
import org.topofm.core.BadInputException;
import org.topofm.core.Keyed;
import org.topofm.network.Encoder;
import org.topofm.network.weights.Backbone;
import org.topofm.network.weights.OnnxModel;

/** What runs the network, and in which precision. */
public record EngineOptions(Kind engine, Precision precision) {
  public static final EngineOptions DEFAULT = new EngineOptions(Kind.DL4J, Precision.FLOAT32);

  /** The engines. */
  public enum Kind implements Keyed {
    DL4J,
    ONNXRUNTIME
  }

  /** The number types that a network runs in. */
  public enum Precision implements Keyed {
    FLOAT32,
    INT8
  }

  public EngineOptions {
    if (precision == Precision.INT8 && engine == Kind.DL4J) {
      throw new BadInputException(
          "--precision int8", "the dl4j engine runs float32 only", "pass --engine onnxruntime");
    }
  }

  /** The options that a user named. Without an engine, the first that runs the precision. */
  public static EngineOptions parse(@Nullable String engine, String precision) {
    Precision type = Keyed.parse("--precision", "precision", precision, Precision.class);
    Kind usual = type == Precision.INT8 ? Kind.ONNXRUNTIME : Kind.DL4J;
    return new EngineOptions(
        engine == null ? usual : Keyed.parse("--engine", "engine", engine, Kind.class), type);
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
}
