package org.topofm.network.weights;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.topofm.core.BadInputException;
import org.topofm.core.Listener;
import org.topofm.core.io.AtomicFile;
import org.topofm.core.io.Binary;
import org.topofm.core.io.Digest;
import org.topofm.network.InputScaling;
import org.topofm.network.ResNet;
import org.topofm.network.Tensor;

/** Reads and writes weight files. The content tells ONNX, safetensors and PyTorch apart. */
public final class WeightFiles {
  private static final long LARGEST = 400L << 20;

  /** What a reader found: tensors under torchvision's names, and the file's metadata. */
  record Content(Map<String, Tensor> tensors, Map<String, String> metadata) {}

  private WeightFiles() {}

  /**
   * Reads a file. Its input scaling is {@code given}, else its own, else the catalogue's, else
   * assumed with a warning.
   *
   * @param layer of an ONNX model, which then runs as it is; or empty
   */
  public static Backbone read(
      Path file,
      String layer,
      @Nullable InputScaling given,
      Catalogue catalogue,
      Listener listener) {
    if (!Files.exists(file)) {
      throw new BadInputException(
          file,
          "no such weight file",
          "give the path of a file, or one of "
              + String.join(", ", catalogue.names())
              + ", untrained");
    }
    BadInputException.requireFile(file);
    BiFunction<String, Map<String, String>, OnnxModel.Label> label =
        (sha256, metadata) -> label(file, sha256, metadata, given, catalogue, listener);
    if (isOnnx(file)) {
      return ofOnnx(file, layer, label, listener);
    }
    requireNoLayer(file, layer);
    try {
      Content content = content(file);
      ResNet net = ResNet.of(content.tensors());
      OnnxModel.Label found = label.apply(Digest.of(file), content.metadata());
      int outputs = found.tuned().outputs().size();
      return weights(outputs == 0 ? net : net.withHead(content.tensors(), outputs), found);
    } catch (BadInputException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      // Whatever a damaged file trips over, the remedy is the same.
      String cause =
          e.getClass() == IllegalArgumentException.class && e.getMessage() != null
              ? e.getMessage()
              : "it is damaged, cut off or of another format";
      throw new BadInputException(
          file,
          "not usable as ResNet-18 weights: " + cause,
          "give a whole safetensors or .pth file of ResNet-18, or any other network as ONNX;"
              + " 'topofm models list' names some");
    }
  }

  /** Whether a file is none of the other formats. Refuses the one that is known but not read. */
  public static boolean isOnnx(Path file) {
    BadInputException.requireFile(file);
    byte[] head = Binary.head(file, 512);
    if (new String(head, ISO_8859_1).matches("(?s).{257}ustar.*")) {
      throw new BadInputException(
          file,
          "this is a tar archive, PyTorch's old format from before 2017, which topofm does not"
              + " read",
          "load it in PyTorch and write it again with torch.save, or fetch the weights with 'topofm"
              + " models fetch'");
    }
    return !Safetensors.matches(head) && !new String(head, ISO_8859_1).matches("(?s)(PK|\u0080).*");
  }

  static void requireNoLayer(Object where, String layer) {
    if (!layer.isEmpty()) {
      throw new BadInputException(
          where,
          "--layer names a layer of an ONNX file, and these weights are none",
          "pass --stage 1 to 4 instead");
    }
  }

  private static Backbone ofOnnx(
      Path file,
      String layer,
      BiFunction<String, Map<String, String>, OnnxModel.Label> labeller,
      Listener listener) {
    OnnxFile onnx = OnnxFile.read(file);
    Optional<ResNet> net = layer.isEmpty() ? resNet(onnx) : Optional.empty();
    if (net.isPresent()) {
      return weights(net.get(), labeller.apply(onnx.sha256(), onnx.metadata()));
    }
    OnnxModel model = asItIs(file, onnx, layer, labeller.apply(onnx.sha256(), onnx.metadata()));
    if (layer.isEmpty()) {
      listener.note(
          file
              + " is not ResNet-18, so it runs as it is, and is read at "
              + model.layer()
              + "; --layer names another.");
    }
    return model;
  }

  /** The ONNX file that these weights were taken out of, to be run as it is. */
  public static OnnxModel asItIs(Path file, Weights rebuilt) {
    return asItIs(
        file,
        OnnxFile.read(file),
        "",
        new OnnxModel.Label(rebuilt.name(), rebuilt.sha256(), rebuilt.scaling(), rebuilt.tuned()));
  }

  private static OnnxModel asItIs(Path file, OnnxFile onnx, String layer, OnnxModel.Label label) {
    OnnxLayers layers = new OnnxLayers(onnx.model(), ImageInput.of(file, onnx.model().getGraph()));
    String chosen = layer.isEmpty() ? layers.usual(file) : layers.find(file, layer);
    return new OnnxModel(
        label.name(),
        label.sha256(),
        label.scaling(),
        label.tuned(),
        chosen,
        layers.endingIn(List.of(chosen)));
  }

  /** The file's network, if it is a ResNet of basic blocks. */
  private static Optional<ResNet> resNet(OnnxFile onnx) {
    try {
      return Optional.of(ResNet.of(OnnxReader.read(onnx.model())));
    } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
      return Optional.empty();
    }
  }

  private static Weights weights(ResNet net, OnnxModel.Label label) {
    return new Weights(label.name(), label.sha256(), label.scaling(), net, label.tuned());
  }

  private static OnnxModel.Label label(
      Path file,
      String sha256,
      Map<String, String> metadata,
      @Nullable InputScaling given,
      Catalogue catalogue,
      Listener listener) {
    Optional<Catalogue.Model> known = catalogue.withHash(sha256);
    Optional<Card> card =
        Optional.ofNullable(metadata.get(Card.KEY)).map(text -> Card.parse(file, text));
    InputScaling scaling =
        Optional.ofNullable(given)
            .or(() -> card.map(Card::scaling))
            .or(() -> known.map(Catalogue.Model::scaling))
            .orElseGet(
                () -> {
                  listener.warn(
                      file
                          + " is not in the catalogue, so torchvision's input scaling is assumed;"
                          + " --input-scaling gives another.");
                  return catalogue.standard().scaling();
                });
    return new OnnxModel.Label(
        known.map(Catalogue.Model::name).orElse(String.valueOf(file.getFileName())),
        sha256,
        scaling,
        card.map(Card::tuned).orElse(Tuned.NOT));
  }

  /** Writes safetensors in torchvision's layout. */
  public static void writeSafetensors(Weights weights, Path file) {
    AtomicFile.write(
        file,
        out ->
            Safetensors.write(
                out,
                new Content(
                    weights.net().tensors(), Map.of("format", "pt", Card.KEY, weights.card()))));
  }

  private static Content content(Path file) throws IOException {
    if (Files.size(file) > LARGEST) {
      throw new IllegalArgumentException("it is larger than 400 MB");
    }
    return Safetensors.matches(Binary.head(file, 9))
        ? Safetensors.read(Files.readAllBytes(file))
        : TorchReader.read(file);
  }
}
