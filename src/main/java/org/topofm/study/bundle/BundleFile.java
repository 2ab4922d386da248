package org.topofm.study.bundle;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.topofm.core.BadInputException;
import org.topofm.core.Text;
import org.topofm.core.io.AtomicFile;
import org.topofm.core.io.Binary;
import org.topofm.core.io.Json;
import org.topofm.core.io.Npy;
import org.topofm.core.io.NumberType;
import org.topofm.core.io.Zips;
import org.topofm.input.cohort.Traits;
import org.topofm.model.learn.classifier.Model;
import org.topofm.model.learn.step.RowTransform;

/**
 * A bundle on disk: a zip of {@code bundle.json} and its large matrices as NPY. Nothing in it is
 * code.
 */
public final class BundleFile {
  private static final String INDEX = "bundle.json";
  private static final long LARGEST_ENTRY = 2_000_000_000L;

  private BundleFile() {}

  /** Whether a file is meant as a bundle, by its name or by its first entry. */
  public static boolean looksLikeOne(Path file) {
    return Text.extension(file).equals("topofm")
        || (Files.isRegularFile(file)
            && new String(Binary.head(file, 64), ISO_8859_1).matches("(?s)PK.{28}bundle\\.json.*"));
  }

  public static void write(Path file, Bundle bundle) {
    IdentityHashMap<float[][], String> matrices = new IdentityHashMap<>();
    JsonSerializer<float[][]> byName =
        new JsonSerializer<>() {
          @Override
          public void serialize(float[][] rows, JsonGenerator json, SerializerProvider provider)
              throws IOException {
            json.writeString(
                matrices.computeIfAbsent(rows, key -> "matrix-" + matrices.size() + ".npy"));
          }
        };
    ObjectMapper mapper =
        Json.mapper().registerModule(new SimpleModule().addSerializer(float[][].class, byName));
    AtomicFile.write(
        file,
        out -> {
          try (ZipOutputStream zip = new ZipOutputStream(out)) {
            Zips.write(
                zip, INDEX, mapper.writerWithDefaultPrettyPrinter().writeValueAsBytes(bundle));
            for (Map.Entry<float[][], String> matrix :
                matrices.entrySet().stream().sorted(Map.Entry.comparingByValue()).toList()) {
              float[][] rows = matrix.getKey();
              Zips.start(zip, matrix.getValue());
              zip.write(
                  Npy.header(NumberType.F4, rows.length, rows.length == 0 ? 0 : rows[0].length));
              for (float[] row : rows) {
                zip.write(Npy.bytes(row));
              }
            }
          }
        });
  }

  public static Bundle read(Path file) {
    BadInputException.requireFile(file);
    try (ZipFile zip = new ZipFile(file.toFile())) {
      if (zip.getEntry(INDEX) == null) {
        throw new BadInputException(
            file, "this zip is not a topofm model bundle", "give a file that 'topofm train' wrote");
      }
      JsonDeserializer<float[][]> byName =
          new JsonDeserializer<>() {
            @Override
            public float[][] deserialize(JsonParser json, DeserializationContext context)
                throws IOException {
              return matrix(file, Zips.read(zip, json.getValueAsString(""), LARGEST_ENTRY));
            }
          };
      ObjectMapper mapper =
          Json.mapper().enable(DeserializationFeature.FAIL_ON_NULL_CREATOR_PROPERTIES);
      mapper.registerModule(new SimpleModule().addDeserializer(float[][].class, byName));
      JsonNode index = mapper.readTree(Zips.read(zip, INDEX, 1 << 28));
      Json.requireFormat(file, index.path("format").asInt(), Bundle.FORMAT);
      BundleUpgrade.toPresent((ObjectNode) index);
      Bundle bundle = mapper.treeToValue(index, Bundle.class);
      // Scoring one row shows that the parts fit together.
      int last = Arrays.stream(bundle.steps().get(0).columns()).max().orElseThrow();
      float[][] probe =
          RowTransform.applyAll(
              bundle.steps(),
              new float[1][Objects.checkIndex(last, 1 << 24) + 1],
              List.of(Traits.NONE));
      if (Model.probabilities(bundle.model().scores(probe)[0]).length != bundle.classes().size()) {
        throw new ZipException("classes");
      }
      return bundle;
    } catch (BadInputException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      throw new BadInputException(
          file,
          Binary.head(file, 1)[0] == 'P'
              ? "the model bundle is damaged or cut off"
              : "not a topofm model bundle",
          "copy it again, or write it again with 'topofm train'");
    }
  }

  private static float[][] matrix(Path file, byte[] bytes) throws IOException {
    Npy header = Npy.parse(file, bytes, bytes.length);
    if (header.type() != NumberType.F4
        || header.shape().length != 2
        || header.fortran()
        || header.shape()[0] > bytes.length) {
      throw new ZipException("not a float32 matrix");
    }
    FloatBuffer values =
        ByteBuffer.wrap(bytes).position(header.offset()).order(header.order()).asFloatBuffer();
    float[][] rows = new float[(int) header.shape()[0]][(int) header.shape()[1]];
    for (float[] row : rows) {
      values.get(row);
    }
    return rows;
  }
}
