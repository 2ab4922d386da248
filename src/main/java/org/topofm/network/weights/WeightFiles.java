package org.topofm.network.weights;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.topofm.core.BadInputException;
import org.topofm.core.Listener;
import org.topofm.core.io.AtomicFile;
import org.topofm.core.io.Binary;
import org.topofm.core.io.Digest;
import org.topofm.core.io.Json;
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
   */
  public static Weights read(
      Path file, @Nullable InputScaling given, Catalogue catalogue, Listener listener) {
    if (!Files.exists(file)) {
      throw new BadInputException(
          file,
          "no such weight file",
          "give the path of a file, or one of "
              + String.join(", ", catalogue.names())
              + ", untrained");
    }
    BadInputException.requireFile(file);
    Content content;
    ResNet net;
    try {
      content = content(file);
      net = ResNet.of(content.tensors());
    } catch (IOException | RuntimeException e) {
      // Whatever a damaged file trips over, the remedy is the same.
      String cause =
          e.getClass() == IllegalArgumentException.class && e.getMessage() != null
              ? e.getMessage()
              : "it is damaged, cut off or of another format";
      throw new BadInputException(
          file,
          "not usable as ResNet-18 weights: " + cause,
          "give a whole ONNX, safetensors or .pth file of ResNet-18; 'topofm models list' names"
              + " some");
    }
    String sha256 = Digest.of(file);
    Optional<Catalogue.Model> known = catalogue.withHash(sha256);
    Optional<Weights.Card> card =
        Optional.ofNullable(content.metadata().get(Weights.Card.KEY)).map(text -> card(file, text));
    InputScaling scaling =
        Optional.ofNullable(given)
            .or(() -> card.map(Weights.Card::scaling))
            .or(() -> known.map(Catalogue.Model::scaling))
            .orElseGet(
                () -> {
                  listener.warn(
                      file
                          + " is not in the catalogue, so torchvision's input scaling is assumed;"
                          + " --input-scaling gives another.");
                  return catalogue.standard().scaling();
                });
    return new Weights(
        known.map(Catalogue.Model::name).orElse(String.valueOf(file.getFileName())),
        sha256,
        scaling,
        net,
        card.map(Weights.Card::seen).orElse(Weights.Seen.NOBODY));
  }

  /** Writes safetensors in torchvision's layout. */
  public static void writeSafetensors(Weights weights, Path file) {
    AtomicFile.write(
        file,
        out ->
            Safetensors.write(
                out,
                new Content(
                    weights.net().tensors(),
                    Map.of("format", "pt", Weights.Card.KEY, weights.card()))));
  }

  private static Weights.Card card(Path file, String text) {
    Weights.Card card = Json.parseVersioned(file, text, Weights.Card.FORMAT, Weights.Card.class);
    if (!card.scaling().valid()) {
      throw new BadInputException(file, "its input scaling is damaged", "export it again");
    }
    return card;
  }

  private static Content content(Path file) throws IOException {
    if (Files.size(file) > LARGEST) {
      throw new IllegalArgumentException("it is larger than 400 MB");
    }
    byte[] head = Arrays.copyOf(Binary.head(file, 9), 9);
    if (head[8] == '{' && head[7] == 0) {
      return Safetensors.read(Files.readAllBytes(file));
    }
    return (head[0] == 'P' && head[1] == 'K') || head[0] == (byte) 0x80
        ? TorchReader.read(file)
        : OnnxReader.read(file);
  }
}
