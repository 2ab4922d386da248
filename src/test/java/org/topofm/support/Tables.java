package org.topofm.support;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.topofm.core.io.Json;
import org.topofm.core.io.Npy;
import org.topofm.core.io.TextFiles;
import org.topofm.core.math.Matrices;

/** Reads the product's output files in tests. */
public final class Tables {
  private Tables() {}

  public static List<Map<String, String>> read(Path file) {
    try (CsvReader<NamedCsvRecord> reader =
        CsvReader.builder().ignoreDifferentFieldCount(false).ofNamedCsvRecord(file)) {
      return reader.stream().map(NamedCsvRecord::getFieldsAsMap).toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The first row whose cells include all of {@code cells}. */
  public static Map<String, String> row(Path file, String... cells) {
    return read(file).stream()
        .filter(row -> row.values().containsAll(List.of(cells)))
        .findFirst()
        .orElseThrow(() -> new AssertionError("No row with " + List.of(cells)));
  }

  public static double number(Path file, String column, String... cells) {
    return Double.parseDouble(row(file, cells).get(column));
  }

  public static JsonNode json(Path file) {
    return Json.parse(file, TextFiles.read(file), JsonNode.class);
  }

  public static float[][] npy(Path file) throws IOException {
    byte[] bytes = Files.readAllBytes(file);
    Npy header = Npy.parse(file, bytes, bytes.length);
    FloatBuffer values =
        ByteBuffer.wrap(bytes).position(header.offset()).order(LITTLE_ENDIAN).asFloatBuffer();
    float[][] rows = new float[(int) header.shape()[0]][(int) header.shape()[1]];
    Arrays.stream(rows).forEach(values::get);
    assertThat(values.remaining()).isZero();
    return rows;
  }

  /** The largest difference, as a share of the largest expected value. */
  public static double error(float[] actual, float[] expected) {
    return IntStream.range(0, expected.length)
            .mapToDouble(i -> Math.abs(actual[i] - expected[i]))
            .max()
            .orElseThrow()
        / IntStream.range(0, expected.length)
            .mapToDouble(i -> Math.abs(expected[i]))
            .max()
            .orElseThrow();
  }

  public static double cosine(float[] a, float[] b) {
    return Matrices.dot(a, b) / Math.sqrt(Matrices.dot(a, a) * Matrices.dot(b, b));
  }
}
