package org.topofm.network.weights;

import java.io.UncheckedIOException;
import onnx.Onnx;
import org.nd4j.shade.protobuf.InvalidProtocolBufferException;
import org.topofm.core.io.Json;
import org.topofm.network.InputScaling;

/**
 * Any ONNX image model, which runs as it is.
 *
 * @param model its graph, which ends in {@code layer}
 */
public record OnnxModel(
    String name,
    String sha256,
    InputScaling scaling,
    Tuned tuned,
    String layer,
    Onnx.ModelProto model)
    implements Backbone {
  public ImageInput input() {
    return ImageInput.of(name, model.getGraph());
  }

  @Override
  public OnnxModel with(InputScaling other) {
    return new OnnxModel(name, sha256, other, tuned, layer, model);
  }

  @Override
  public byte[] pack() {
    return model.toBuilder()
        .setDocString(Json.compact(new Label(name, sha256, scaling, tuned)))
        .build()
        .toByteArray();
  }

  static OnnxModel unpack(byte[] bytes) {
    try {
      Onnx.ModelProto model = Onnx.ModelProto.parseFrom(bytes);
      Label label = Json.parse("weights", model.getDocString(), Label.class);
      return new OnnxModel(
          label.name,
          label.sha256,
          label.scaling,
          label.tuned,
          model.getGraph().getOutput(0).getName(),
          model);
    } catch (InvalidProtocolBufferException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** What is known of a weight file, whatever network it holds. */
  record Label(String name, String sha256, InputScaling scaling, Tuned tuned) {}
}
