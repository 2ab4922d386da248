package org.topofm.network.weights;

import org.topofm.core.BadInputException;
import org.topofm.network.InputScaling;

/**
 * A network as a user names it with {@code --weights}: a ResNet that topofm can build, or any ONNX
 * model.
 */
public sealed interface Backbone permits Weights, OnnxModel {
  /** The catalogue entry, the file's name, or {@code untrained}. */
  String name();

  /** Of the file; for the untrained network, of its seed. */
  String sha256();

  InputScaling scaling();

  Tuned tuned();

  /** The layer of an ONNX model that is read. Empty for a ResNet, which is read by stage. */
  String layer();

  /** The same network behind another input scaling. */
  Backbone with(InputScaling other);

  /** It as a ResNet, for work that needs one. */
  default Weights resNet(String work) {
    if (this instanceof Weights weights) {
      return weights;
    }
    throw new BadInputException(
        name(),
        work + " needs ResNet-18, and this model is run as it is",
        "give ResNet-18 weights without --layer, or use this model frozen and in float32");
  }

  /** The network as bytes, for another process of the same release. */
  byte[] pack();

  static Backbone unpack(byte[] bytes) {
    return Safetensors.matches(bytes) ? Weights.unpack(bytes) : OnnxModel.unpack(bytes);
  }
}
