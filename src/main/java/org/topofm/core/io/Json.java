package org.topofm.core.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectReader;
import com.fasterxml.jackson.databind.ObjectWriter;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.topofm.core.BadInputException;

/** Reads and writes records as JSON. */
public final class Json {
  private static final ObjectMapper MAPPER = mapper();

  private Json() {}

  /** A fresh mapper with the project's settings, for callers that add a module. */
  public static ObjectMapper mapper() {
    return new ObjectMapper()
        .enable(DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES)
        .enable(DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES)
        .enable(SerializationFeature.ORDER_MAP_ENTRIES_BY_KEYS)
        .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);
  }

  public static String compact(Object value) {
    return text(MAPPER.writer(), value);
  }

  /** As {@link #compact}, with every other character escaped. */
  public static String ascii(Object value) {
    return text(MAPPER.writer().with(JsonWriteFeature.ESCAPE_NON_ASCII), value);
  }

  public static String pretty(Object value) {
    return text(MAPPER.writerWithDefaultPrettyPrinter(), value);
  }

  /** A record's fields, less those of the named ones that equal {@code usual}'s. */
  public static ObjectNode withoutDefaults(Object value, Object usual, String... names) {
    ObjectNode fields = MAPPER.valueToTree(value);
    JsonNode defaults = MAPPER.valueToTree(usual);
    return fields.remove(
        Stream.of(names).filter(name -> fields.path(name).equals(defaults.path(name))).toList());
  }

  public static void write(Path file, Object value) {
    AtomicFile.write(file, out -> out.write((pretty(value) + "\n").getBytes(UTF_8)));
  }

  /** Parses {@code text}; {@code where} names it in the error. */
  public static <T> T parse(Object where, String text, Class<T> type) {
    return parse(MAPPER.reader(), where, text, type);
  }

  private static <T> T parse(ObjectReader reader, Object where, String text, Class<T> type) {
    try {
      T value = reader.forType(type).readValue(text);
      if (value == null) {
        throw new BadInputException(
            where, "the JSON is empty", "restore the file or produce it again");
      }
      return value;
    } catch (JsonProcessingException e) {
      throw new BadInputException(
          where, "the JSON is damaged or of another kind", "restore the file or produce it again");
    }
  }

  /** A record of which no part may be missing or null. */
  public static <T> T whole(Object where, JsonNode fields, Class<T> type) {
    return parse(
        MAPPER.reader().with(DeserializationFeature.FAIL_ON_NULL_CREATOR_PROPERTIES),
        where,
        fields.toString(),
        type);
  }

  /** Parses JSON whose {@code format} field must be 1 to {@code newest}. */
  public static <T> T parseVersioned(Object where, String text, int newest, Class<T> type) {
    requireFormat(where, parse(where, text, JsonNode.class).path("format").asInt(), newest);
    return parse(where, text, type);
  }

  /** Refuses a stored format version that this release does not know. */
  public static void requireFormat(Object where, int format, int newest) {
    if (format < 1) {
      throw new BadInputException(
          where, "it has no topofm format version", "give a file that topofm wrote");
    }
    if (format > newest) {
      throw new BadInputException(
          where,
          "format version " + format + " is newer than this release reads (" + newest + ")",
          "upgrade topofm");
    }
  }

  private static String text(ObjectWriter writer, Object value) {
    try {
      return writer.writeValueAsString(value);
    } catch (JsonProcessingException e) {
      throw new IllegalArgumentException(e);
    }
  }
}
