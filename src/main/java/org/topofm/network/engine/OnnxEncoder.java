package org.topofm.network.engine;

import java.nio.FloatBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.topofm.core.BadInputException;
import org.topofm.core.Progress;
import org.topofm.core.Workers;
import org.topofm.core.io.Json;
import org.topofm.core.math.Matrices;
import org.topofm.map.topomap.Picture;
import org.topofm.network.Encoder;
import org.topofm.network.InputScaling;
import org.topofm.network.weights.Catalogue;
import org.topofm.network.weights.ImageInput;
import org.topofm.network.weights.OnnxFile;
import org.topofm.network.weights.OnnxLayers;
import org.topofm.network.weights.OnnxModel;

/** Embeds pictures with a layer of any ONNX image model, on ONNX Runtime. */
public final class OnnxEncoder implements Encoder {
  /** A wider layer is no embedding, and a study of it would not fit in memory. */
  private static final int WIDEST = 1 << 16;

  private final OnnxModel model;
  private final ImageInput input;
  private final OnnxSession session;
  private final Pooling pooling;

  /** One choice of {@code --layer}: its output's shape, and how many values it gives a picture. */
  public record Layer(String name, String operation, long[] shape, int width) {}

  /** {@code side} counts only if the file fixes none. One blank picture shows the layer's width. */
  OnnxEncoder(OnnxModel model, int side, int parts) {
    this.model = model;
    // Other models take more memory a picture than ResNet-18.
    int batch = OnnxSession.gpu().isPresent() ? (GpuLanes.batch(Picture.SIDE) + 1) / 2 : 1;
    input = model.input().sized(side).batched(batch);
    session = new OnnxSession(model.name(), model.model().toByteArray(), input, model.scaling());
    Optional<long[]> shape = Optional.ofNullable(shapes(session, input).get(model.layer()));
    Optional<Pooling> found = shape.flatMap(each -> pooling(each, input));
    if (found.isEmpty()) {
      session.close();
      throw new BadInputException(
          model.name(),
          "the layer " + model.layer() + " gives no row of float32 values for a picture",
          "give --layer a name that 'topofm models layers' lists");
    }
    pooling = found.get().in(parts);
    try {
      Pooling.requireRoom(
          parts, shape.orElseThrow().length == 4 ? (long) Math.sqrt(pooling.positions()) : 1);
    } catch (BadInputException e) {
      session.close();
      throw e;
    }
  }

  /** The layers of a file that can serve as embeddings. */
  public static List<Layer> layers(Path file, OnnxFile onnx) {
    ImageInput input = ImageInput.of(file, onnx.model().getGraph()).sized(Picture.SIDE);
    OnnxLayers all = new OnnxLayers(onnx.model(), input);
    all.usual(file);
    InputScaling any = Catalogue.builtIn().standard().scaling();
    try (OnnxSession probe =
        new OnnxSession(file.toString(), all.endingIn(all.names()).toByteArray(), input, any)) {
      List<Layer> usable = new ArrayList<>();
      shapes(probe, input)
          .forEach(
              (name, shape) ->
                  pooling(shape, input)
                      .ifPresent(
                          how ->
                              usable.add(
                                  new Layer(name, all.operation(name), shape, how.width()))));
      return usable;
    }
  }

  private static Optional<Pooling> pooling(long[] shape, ImageInput input) {
    return Pooling.of(shape, input.batch(), input.planar()).filter(how -> how.width() <= WIDEST);
  }

  private static Map<String, long[]> shapes(OnnxSession session, ImageInput input) {
    Map<String, long[]> shapes = new LinkedHashMap<>();
    Picture blank = (y, rgb) -> Arrays.fill(rgb, 0);
    session.run(
        Collections.nCopies(input.batch(), blank),
        (name, tensor) -> shapes.put(name, tensor.getInfo().getShape()));
    return shapes;
  }

  @Override
  public String name() {
    return model.name();
  }

  @Override
  public int side() {
    return input.side();
  }

  @Override
  public int width() {
    return pooling.width();
  }

  /** Without the marks that part a column's name. */
  @Override
  public String layer() {
    return model.layer().replaceAll("\\W+", "_").replaceAll("^_|_$", "")
        + Encoder.suffix(pooling.parts());
  }

  @Override
  public String source() {
    return "the mean output of the layer "
        + model.layer()
        + " of an ONNX model"
        + Encoder.overParts(pooling.parts());
  }

  @Override
  public String key() {
    return model.sha256()
        + Json.compact(model.scaling())
        + " as it is, "
        + model.layer()
        + Encoder.suffix(pooling.parts())
        + " of "
        + side()
        + Device.key(EngineOptions.Kind.ONNXRUNTIME);
  }

  @Override
  public Map<String, String> describe() {
    Map<String, String> facts = Device.describe(EngineOptions.parse("onnxruntime", "float32"));
    facts.putAll(Map.of("weights", model.name(), "sha256", model.sha256(), "layer", model.layer()));
    return facts;
  }

  @Override
  public float[][] embed(
      int count, IntFunction<Picture> pictures, Workers workers, Progress progress) {
    return ResNetEncoder.inBatches(
        count, input.batch(), workers, progress, batch -> rows(batch.mapToObj(pictures).toList()));
  }

  float[][] rows(List<Picture> pictures) {
    List<Picture> full = new ArrayList<>(pictures);
    full.addAll(Collections.nCopies(input.batch() - pictures.size(), pictures.get(0)));
    float[][] rows = new float[pictures.size()][];
    session.run(
        full,
        (name, tensor) -> {
          FloatBuffer values = tensor.getFloatBuffer();
          Arrays.setAll(rows, i -> pooling.next(values));
        });
    if (!Stream.of(rows).allMatch(row -> Double.isFinite(Matrices.dot(row, row)))) {
      throw new BadInputException(
          model.name(),
          "the layer " + model.layer() + " gives NaN or infinity",
          "check --input-scaling, or export the model again");
    }
    return rows;
  }

  @Override
  public void close() {
    session.close();
  }
}
