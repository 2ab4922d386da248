package org.topofm.network.engine;

import org.topofm.core.BadInputException;
import org.topofm.core.Keyed;
import org.topofm.core.Listener;
import org.topofm.core.math.OneDnn;
import org.topofm.network.Encoder;
import org.topofm.network.weights.Backbone;
import org.topofm.network.weights.OnnxModel;
import org.topofm.network.weights.Weights;

/** What runs the network, and in which precision. */
public record EngineOptions(Kind engine, Precision precision) {
  public static final EngineOptions DEFAULT = new EngineOptions(Kind.AUTO, Precision.FLOAT32);

  /** The engines. */
  public enum Kind implements Keyed {
    /** The engine that suits the device and the precision. */
    AUTO,
    /** DL4J's native libraries: their matrix products on a CPU, and ND4J's operations on a GPU. */
    DL4J,
    ONNXRUNTIME,
    /** LibTorch, which only its own build has. */
    TORCH
  }

  /** The number types that a network runs in. */
  public enum Precision implements Keyed {
    FLOAT32,
    BFLOAT16,
    INT8
  }

  public EngineOptions {
    boolean onnx = engine == Kind.ONNXRUNTIME;
    if (engine != Kind.AUTO && precision == (onnx ? Precision.BFLOAT16 : Precision.INT8)) {
      throw new BadInputException(
          "--precision " + precision.key(),
          "the " + engine.key() + " engine does not run it",
          "pass --engine " + (onnx ? "dl4j or torch" : "onnxruntime"));
    }
    if (precision == Precision.INT8) {
      engine = Kind.ONNXRUNTIME;
    }
  }

  /** The options that a user named. */
  public static EngineOptions parse(String engine, String precision) {
    return new EngineOptions(
        Keyed.parse("--engine", "engine", engine, Kind.class),
        Keyed.parse("--precision", "precision", precision, Precision.class));
  }

  /** These options with the CPU's engine in place of {@code auto}. */
  public EngineOptions resolved() {
    return engine == Kind.AUTO ? new EngineOptions(Kind.DL4J, precision) : this;
  }

  /** The options that fine-tune: LibTorch as it was asked for, and else DL4J in float32. */
  public EngineOptions forTraining() {
    return torch() ? this : new EngineOptions(Kind.DL4J, Precision.FLOAT32);
  }

  /** An engine for the stages {@code from} to {@code to - 1}, on the backend that fine-tunes. */
  public StagedEngine stages(Weights weights, int from, int to) {
    if (!torch()) {
      return new Nd4jEngine(weights.net(), weights.scaling(), from, to);
    }
    int side = weights.net().side();
    int batch = Device.gpuOf(engine).isPresent() ? GpuLanes.batch(side) : Engine.batchOf(2, side);
    return Device.torch().engine(weights, from, to, bfloat16(), batch);
  }

  public boolean torch() {
    return engine == Kind.TORCH;
  }

  /** These options or, with a warning, float32 in place of a bfloat16 that this machine lacks. */
  public EngineOptions runnable(Listener listener) {
    if (!bfloat16() || torch() || OneDnn.hasBfloat16()) {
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
  public Encoder encoder(Backbone network, int stage, int pooling, int side) {
    if (network instanceof OnnxModel model && precision == Precision.FLOAT32) {
      return new OnnxEncoder(model, side, pooling);
    }
    return new ResNetEncoder(
        network.resNet("--precision " + precision.key()).upTo(stage, side).pooled(pooling), this);
  }

  public boolean int8() {
    return precision == Precision.INT8;
  }

  public boolean bfloat16() {
    return precision == Precision.BFLOAT16;
  }
}
