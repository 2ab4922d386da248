package org.topofm.network.weights;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import onnx.Onnx;
import org.topofm.core.BadInputException;

/**
 * The input of an ONNX model that takes images.
 *
 * @param batch how many images a run must be given
 * @param colours 3, or 1 for a model of grey images
 * @param side 0 if the model takes any
 * @param planar whether the colour comes before the height and width
 * @param anyBatch whether the model would take another batch
 */
public record ImageInput(
    String name, int batch, int colours, int side, boolean planar, boolean anyBatch) {
  private static final int MOST = 4096;

  /** Refuses a graph that takes anything but one batch of square float32 images. */
  public static ImageInput of(Object where, Onnx.GraphProto graph) {
    Set<String> constants =
        graph.getInitializerList().stream()
            .map(Onnx.TensorProto::getName)
            .collect(Collectors.toSet());
    List<Onnx.ValueInfoProto> inputs =
        graph.getInputList().stream()
            .filter(input -> !constants.contains(input.getName()))
            .toList();
    String fix =
        "export a model with one float32 input such as 1x3x224x224; features from a model of the"
            + " signal go in a config's 'imported'";
    if (inputs.size() != 1) {
      throw new BadInputException(
          where, "the model has " + inputs.size() + " inputs, where it should take one image", fix);
    }
    Onnx.TypeProto.Tensor type = inputs.get(0).getType().getTensorType();
    int[] shape =
        type.getShape().getDimList().stream()
            .mapToInt(dim -> (int) Math.max(0, Math.min(MOST + 1, dim.getDimValue())))
            .toArray();
    String shown =
        Arrays.stream(shape)
            .mapToObj(size -> size == 0 ? "any" : String.valueOf(size))
            .collect(Collectors.joining("x"));
    boolean planar = shape.length != 4 || shape[3] > 3 || shape[3] == 0;
    int colours = shape.length != 4 ? -1 : shape[planar ? 1 : 3];
    if (colours != 0 && colours != 1 && colours != 3) {
      throw new BadInputException(
          where, "the model takes no image: its input has the shape " + shown, fix);
    }
    if (shape[2] != shape[planar ? 3 : 1] || shape[2] == 1 || shape[2] > MOST || shape[0] > 256) {
      throw new BadInputException(
          where,
          "the model takes no square image of a usable size: its input has the shape " + shown,
          fix);
    }
    if (type.getElemType() != Onnx.TensorProto.DataType.FLOAT_VALUE) {
      throw new BadInputException(where, "the model's images are not float32", fix);
    }
    return new ImageInput(
        inputs.get(0).getName(),
        Math.max(1, shape[0]),
        colours == 1 ? 1 : 3,
        shape[2],
        planar,
        shape[0] == 0);
  }

  /** The input for pictures of a side, unless the file fixes one. */
  public ImageInput sized(int wanted) {
    return side > 0 ? this : new ImageInput(name, batch, colours, wanted, planar, anyBatch);
  }

  /** The input for batches of a size, unless the file fixes one. */
  public ImageInput batched(int wanted) {
    return anyBatch ? new ImageInput(name, wanted, colours, side, planar, true) : this;
  }

  public long[] shape(int count) {
    return planar
        ? new long[] {count, colours, side, side}
        : new long[] {count, side, side, colours};
  }
}
