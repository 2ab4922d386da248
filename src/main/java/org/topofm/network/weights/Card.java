package org.topofm.network.weights;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import org.topofm.core.BadInputException;
import org.topofm.core.io.Binary;
import org.topofm.core.io.Json;
import org.topofm.network.InputScaling;

/** What a weight file that topofm wrote says about itself, as JSON among its metadata. */
public record Card(InputScaling scaling, Tuned tuned) {
  public static final String KEY = "topofm";
  private static final int FORMAT = 2;

  public String text() {
    ObjectNode fields = Json.mapper().valueToTree(tuned);
    return Json.compact(fields.put("format", FORMAT).putPOJO("scaling", scaling));
  }

  static Card parse(Object where, String text) {
    ObjectNode fields = Json.parseVersioned(where, text, FORMAT, ObjectNode.class);
    fields.withArrayProperty("outputs");
    fields.withObjectProperty("origin");
    Card card =
        new Card(
            Json.whole(where, fields.path("scaling"), InputScaling.class),
            Json.whole(where, fields, Tuned.class));
    if (!card.scaling.valid()) {
      throw new BadInputException(where, "its input scaling is damaged", "export it again");
    }
    return card;
  }

  /**
   * A file's, read without its tensors. There is none if the file is damaged, which loading it will
   * say.
   */
  static Optional<Card> peek(Path file) {
    try (InputStream in = new BufferedInputStream(Files.newInputStream(file))) {
      Map<String, String> metadata =
          WeightFiles.isOnnx(file)
              ? OnnxFile.metadata(in)
              : Safetensors.matches(Binary.head(file, 9)) ? Safetensors.metadata(in) : Map.of();
      return Optional.ofNullable(metadata.get(KEY)).map(text -> parse(file, text));
    } catch (IOException | RuntimeException damaged) {
      return Optional.empty();
    }
  }
}
