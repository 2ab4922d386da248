package org.topofm.table.export;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.topofm.core.Installation;
import org.topofm.core.Listener;
import org.topofm.core.Text;
import org.topofm.core.io.AtomicFile;
import org.topofm.core.io.Json;
import org.topofm.core.io.TextFiles;
import org.topofm.input.cohort.Seen;
import org.topofm.model.pipeline.Fit;
import org.topofm.model.pipeline.NormsFile;
import org.topofm.model.pipeline.Origin;

/**
 * What an export says of itself, which is enough to make it again.
 *
 * @param flags those that no recipe holds, by their names without dashes, and the {@link #DATA}
 */
public record ExportProvenance(Origin origin, Map<String, List<String>> flags) {
  /** Its name in a folder, and its end beside a file. */
  public static final String NAME = "provenance.json";

  public static final String DATA = "data";
  public static final String WEIGHTS = "weights";

  private static final int FORMAT = 2;

  private record Flags(Map<String, List<String>> flags) {}

  /** A path as it is stored. */
  public static String inFull(Path path) {
    return path.toAbsolutePath().normalize().toString();
  }

  /** Whether a file is meant as one. A config may be JSON too, but has pipelines. */
  public static boolean isOne(Path file) {
    return Text.extension(file).equals("json")
        && Files.isRegularFile(file)
        && !Json.parse(file, TextFiles.read(file), JsonNode.class).has("pipelines");
  }

  /** What a file holds; nothing if it is of version 1, or another program's. */
  public static Optional<ExportProvenance> read(Path file) {
    JsonNode fields = Json.parse(file, TextFiles.read(file), JsonNode.class);
    if (!fields.has("topofm")) {
      return Optional.empty();
    }
    Json.requireFormat(file, fields.path("format").asInt(), FORMAT);
    return Origin.in(file, fields)
        .map(origin -> new ExportProvenance(origin, Json.whole(file, fields, Flags.class).flags));
  }

  /** That of an exported file, if it has one. */
  public static Optional<ExportProvenance> beside(Path export) {
    return Stream.of(ownPlace(export), usualPlace(export))
        .filter(Files::isRegularFile)
        .findFirst()
        .flatMap(ExportProvenance::read);
  }

  static Path usualPlace(Path export) {
    return export.resolveSibling(Text.stem(export) + "." + NAME);
  }

  private static Path ownPlace(Path export) {
    return export.resolveSibling(export.getFileName() + "." + NAME);
  }

  /**
   * Exports that differ only in their extension have one usual place. So an earlier one's
   * provenance moves to a name of its own.
   */
  static void makeRoomFor(Path export) throws IOException {
    Path usual = usualPlace(export);
    Files.deleteIfExists(ownPlace(export));
    Matcher extension =
        Pattern.compile("\"extension\" : \"(\\w+)\"")
            .matcher(Files.isRegularFile(usual) ? Files.readString(usual, ISO_8859_1) : "");
    if (extension.find() && !extension.group(1).equals(Text.extension(export))) {
      Path other = export.resolveSibling(Text.stem(export) + "." + extension.group(1));
      if (Files.exists(other)) {
        Files.move(usual, ownPlace(other), StandardCopyOption.REPLACE_EXISTING);
      }
    }
  }

  public ExportProvenance with(Origin other) {
    return new ExportProvenance(other, flags);
  }

  public ExportProvenance with(String flag, String value) {
    Map<String, List<String>> more = new TreeMap<>(flags);
    more.put(flag, List.of(value));
    return new ExportProvenance(origin, more);
  }

  public List<String> flag(String name) {
    return flags.getOrDefault(name, List.of());
  }

  /** Whether it was made of this data. */
  public boolean isOf(Path data) {
    return flag(DATA).contains(inFull(data));
  }

  /**
   * The subjects of some recordings or pictures whom its weights were fine-tuned on, with a warning
   * if there are any.
   */
  <T> Set<String> seenAmong(
      List<T> all,
      Function<Seen, Predicate<T>> among,
      Function<T, String> subject,
      Listener listener) {
    Set<String> seen = new TreeSet<>();
    origin
        .only(Fit.Part.WEIGHTS)
        .forEach(
            fit -> all.stream().filter(among.apply(fit.seen())).map(subject).forEach(seen::add));
    if (!seen.isEmpty()) {
      listener.warn(
          "The weights were fine-tuned on "
              + Text.some(seen)
              + ". Their embeddings have learnt their labels, so no score on them holds for unseen"
              + " subjects, and a study refuses to give one. If these are other people with the"
              + " same names, pass --namesakes different.");
    }
    return seen;
  }

  /** Its file's text, with some further facts. */
  public String text(Map<String, ?> facts) {
    Map<String, Object> all = new HashMap<>(facts);
    all.putAll(Installation.release());
    all.putAll(Map.of("format", FORMAT, "flags", flags));
    all.putAll(Map.of("recipe", origin.recipe(), "sets", origin.sets(), "fits", origin.fits()));
    return Json.pretty(all) + "\n";
  }

  /** Writes it, and any norms, into a folder. */
  public void write(Path folder, Map<String, ?> facts) {
    NormsFile.write(folder, origin);
    AtomicFile.write(folder.resolve(NAME), out -> out.write(text(facts).getBytes(UTF_8)));
  }
}
