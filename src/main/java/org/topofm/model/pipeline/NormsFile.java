package org.topofm.model.pipeline;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.Optional;
import org.topofm.core.BadInputException;
import org.topofm.core.io.AtomicFile;
import org.topofm.core.io.Json;
import org.topofm.core.io.TextFiles;
import org.topofm.map.topomap.MapOptions;
import org.topofm.map.topomap.Norms;

/**
 * Norms on disk, with the recipe and the recordings that they were fitted on. Version 1 has the
 * norms alone.
 */
public final class NormsFile {
  /** Its name, or its end beside an export. */
  public static final String NAME = "norms.json";

  private static final int FORMAT = 2;

  private NormsFile() {}

  /** The file's text, if the recipe has norms. */
  public static Optional<String> text(Origin origin) {
    MapOptions maps = origin.recipe().maps();
    ObjectNode fields =
        Json.mapper()
            .valueToTree(
                new Origin(
                    origin.recipe().with(maps.withoutNorms()).with(Network.DEFAULT),
                    origin.sets(),
                    origin.only(Fit.Part.NORMS)));
    return maps.norms().equals(Norms.NONE)
        ? Optional.empty()
        : Optional.of(
            Json.pretty(fields.put("format", FORMAT).putPOJO("features", maps.norms().features()))
                + "\n");
  }

  /** Writes it into a folder, if the recipe has norms. */
  public static void write(Path folder, Origin origin) {
    text(origin)
        .ifPresent(
            text -> AtomicFile.write(folder.resolve(NAME), out -> out.write(text.getBytes(UTF_8))));
  }

  public static Origin read(Path file) {
    JsonNode fields = Json.parseVersioned(file, TextFiles.read(file), FORMAT, JsonNode.class);
    Norms norms = Json.parse(file, fields.toString(), Norms.class);
    if (!norms.whole()) {
      throw new BadInputException(
          file, "these are no norms, or damaged ones", "give a file that --scaling z wrote");
    }
    Origin origin = Origin.in(file, fields).orElse(Origin.DEFAULT);
    return new Origin(
        origin.recipe().with(origin.recipe().maps().with(norms)), origin.sets(), origin.fits());
  }
}
