package org.topofm.network.weights;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.StreamSupport;
import org.topofm.core.io.Json;
import org.topofm.core.io.Npy;
import org.topofm.core.io.NumberType;
import org.topofm.network.Tensor;

/** The safetensors format: the length of a JSON index, the index, and the raw values. */
final class Safetensors {
  private static final String METADATA = "__metadata__";
  private static final Map<String, NumberType> TYPES =
      Map.of("F16", NumberType.F2, "F32", NumberType.F4, "F64", NumberType.F8);

  private Safetensors() {}

  /** Whether a file starts with a small length and then JSON. */
  static boolean matches(byte[] head) {
    return head.length > 8 && head[8] == '{' && head[7] == 0;
  }

  static WeightFiles.Content read(byte[] file) throws IOException {
    ByteBuffer bytes = ByteBuffer.wrap(file).order(LITTLE_ENDIAN);
    int length = Math.toIntExact(bytes.getLong());
    JsonNode index = Json.mapper().readTree(bytes.array(), 8, length);
    Map<String, Tensor> tensors = new LinkedHashMap<>();

    long claimed = 0;
    for (String name : (Iterable<String>) index::fieldNames) {
      JsonNode entry = index.get(name);
      NumberType type = TYPES.get(entry.path("dtype").asText());
      if (entry.path("dtype").asText().equals("BF16")) {
        throw new IllegalArgumentException("it holds bfloat16 values; save it as float32");
      }
      if (type != null) {
        int from = entry.path("data_offsets").path(0).asInt();
        int size = entry.path("data_offsets").path(1).asInt() - from;
        claimed += size;
        if (from < 0 || 8L + length + Math.max(claimed, (long) from + size) > bytes.capacity()) {
          throw new EOFException();
        }
        long[] shape =
            StreamSupport.stream(entry.path("shape").spliterator(), false)
                .mapToLong(JsonNode::asLong)
                .toArray();
        tensors.put(name, Tensor.of(shape, type, bytes.slice(8 + length + from, size)));
      }
    }
    return new WeightFiles.Content(tensors, metadata(index));
  }

  /** The metadata at the start of a stream. */
  static Map<String, String> metadata(InputStream in) throws IOException {
    in.skipNBytes(Long.BYTES);
    return metadata(Json.mapper().readTree(in));
  }

  private static Map<String, String> metadata(JsonNode index) {
    Map<String, String> metadata = new HashMap<>();
    index
        .path(METADATA)
        .fields()
        .forEachRemaining(field -> metadata.put(field.getKey(), field.getValue().asText()));
    return metadata;
  }

  static void write(OutputStream out, WeightFiles.Content content) throws IOException {
    Map<String, Object> index = new HashMap<>(Map.of(METADATA, content.metadata()));
    long offset = 0;
    for (Map.Entry<String, Tensor> entry : content.tensors().entrySet()) {
      long end = offset + 4L * entry.getValue().values().length;
      index.put(
          entry.getKey(),
          Map.of(
              "dtype",
              "F32",
              "shape",
              entry.getValue().shape(),
              "data_offsets",
              List.of(offset, end)));
      offset = end;
    }
    byte[] json = Json.compact(index).getBytes(UTF_8);
    int padding = -json.length & 7;

    out.write(
        ByteBuffer.allocate(8).order(LITTLE_ENDIAN).putLong((long) json.length + padding).array());
    out.write(json);
    out.write(" ".repeat(padding).getBytes(UTF_8));
    for (Tensor tensor : content.tensors().values()) {
      out.write(Npy.bytes(tensor.values()));
    }
  }
}
