package org.topofm.network.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.FloatBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.topofm.core.Text;
import org.topofm.core.math.Floats;
import org.topofm.core.math.OneDnn;
import org.topofm.input.cohort.SyntheticCohort;
import org.topofm.map.topomap.Picture;
import org.topofm.network.ResNetLayer;
import org.topofm.network.weights.Weights;
import org.topofm.support.Cli;
import org.topofm.support.Shared;
import org.topofm.support.Tables;
import org.topofm.support.Writers;

class ResNetEncoderTest {

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"dl4j", "onnxruntime"})
  void embeddingsEqualTheIndependentOnes(String engine) {
    for (Map<String, String> expected :
        Tables.read(Shared.path("expected/v10p-0-embeddings.csv"))) {
      Cli.ok(
          "embed",
          Shared.path("expected/" + expected.get("map")),
          "--engine",
          engine,
          "--weights",
          Shared.weights(),
          "--out",
          folder.resolve("e.csv"));
      Function<Map<String, String>, float[]> values =
          row ->
              Floats.narrow(
                  IntStream.range(0, 512)
                      .mapToDouble(i -> Double.parseDouble(row.get("pool5-" + i)))
                      .toArray());
      assertThat(
              Tables.error(
                  values.apply(Tables.read(folder.resolve("e.csv")).get(0)),
                  values.apply(expected)))
          .isLessThan(1e-4);
    }
  }

  @Test
  @Tag("long")
  void int8KeepsItsCosineOnRealMaps() throws IOException {
    for (String precision : List.of("float32", "int8")) {
      Cli.ok(
          "embed",
          Shared.recording(),
          "--crop 0-30 --cache none --precision",
          precision,
          "--weights",
          Shared.weights(),
          "--out",
          folder.resolve(precision + ".npy"));
    }
    float[][] exact = Tables.npy(folder.resolve("float32.npy"));
    float[][] quick = Tables.npy(folder.resolve("int8.npy"));
    assertThat(
            IntStream.range(0, exact.length * 12)
                .mapToDouble(
                    i ->
                        Tables.cosine(
                            Arrays.copyOfRange(exact[i / 12], i % 12 * 512, i % 12 * 512 + 512),
                            Arrays.copyOfRange(quick[i / 12], i % 12 * 512, i % 12 * 512 + 512)))
                .average()
                .orElseThrow())
        // Without the processor's dot products, weights have 7 bits.
        .isBetween(Int8Sums.exact() ? 0.99 : 0.985, 0.99999);
  }

  @Test
  void bfloat16KeepsItsCosineOrSaysThatItIsFloat32() throws IOException {
    Path data = Writers.cohort(folder.resolve("data"), new SyntheticCohort(1, 10, 1, 0, 1));
    Function<String, Cli> embed =
        precision ->
            Cli.ok(
                "embed",
                data,
                "--set katz --cache none --weights untrained --precision",
                precision,
                "--out",
                folder.resolve(precision + ".npy"));
    embed.apply("float32");
    assertThat(embed.apply("bfloat16").err().contains("not in bfloat16"))
        .isEqualTo(!OneDnn.hasBfloat16());
    assertThat(
            Tables.cosine(
                Tables.npy(folder.resolve("bfloat16.npy"))[1],
                Tables.npy(folder.resolve("float32.npy"))[1]))
        .isGreaterThan(0.999);
    assertThat(
            Tables.json(folder.resolve("bfloat16.provenance.json"))
                .at("/network/precision")
                .asText())
        .isEqualTo(OneDnn.hasBfloat16() ? "bfloat16" : "float32");
  }

  @Test
  void withoutOneDnnOpenBlasGivesTheSameEmbeddings() throws Exception {
    Path data = Writers.cohort(folder.resolve("data"), new SyntheticCohort(1, 5, 1, 0, 1));
    String flags = "--set katz --size 64 --cache none --weights untrained --out";
    Cli embed = Cli.without("dnnl-.*-linux.*", "embed", data, flags, folder.resolve("blas.npy"));
    assertThat(embed.code()).as(embed.err()).isZero();
    Cli.ok("embed", data, "--engine onnxruntime", flags, folder.resolve("onnx.npy"));
    assertThat(Tables.json(folder.resolve("blas.provenance.json")).at("/network/engine").asText())
        .isEqualTo("dl4j");
    assertThat(
            Tables.error(
                Tables.npy(folder.resolve("blas.npy"))[0],
                Tables.npy(folder.resolve("onnx.npy"))[0]))
        .isLessThan(1e-4);
  }

  /** Batches of every count reuse one thread's memory, and grey pictures take another stem. */
  @Test
  void greyAndColouredPicturesInUnevenBatchesEqualOnnxRuntimes() {
    for (int[] cut : new int[][] {{2, 32}, {3, 37}, {4, 70}}) {
      Weights weights = Weights.untrained().upTo(cut[0], cut[1]);
      List<Picture> coloured = TestMaps.of(37, cut[1]);
      List<Picture> grey =
          coloured.stream()
              .<Picture>map(
                  map ->
                      (y, rgb) -> {
                        map.drawRow(y, rgb);
                        Arrays.setAll(rgb, x -> (rgb[x] & 255) * 0x010101);
                      })
              .toList();
      List<Picture> all = Stream.of(grey, coloured).flatMap(List::stream).toList();
      float[][] expected = TestMaps.embed(weights, "onnxruntime", "float32", 1, all);
      try (Engine engine = new GemmEngine(weights.net(), weights.scaling())) {
        int first = 0;
        for (int count : new int[] {3, 32, 5, 1, 32}) {
          for (float[] row : engine.embed(all.subList(first, first + count))) {
            assertThat(Tables.error(row, expected[first++])).isLessThan(1e-4);
          }
        }
      }
    }
  }

  @Test
  void withoutNd4jsNativesAStudyStopsAtOnce() throws Exception {
    Path data = Writers.cohort(folder.resolve("data"), new SyntheticCohort(10, 5, 1, 0, 1));
    Cli.without(
            "nd4j-native-\\d.*-(linux|macosx|windows).*",
            "run band-power --cache none --data",
            data,
            "--out",
            folder.resolve("out"))
        .refused("ND4J: its native code does not load");
    assertThat(folder.resolve("out")).doesNotExist();
  }

  @Test
  void enginesAgreeAtEveryStageAndOddSizes() {
    Weights whole = Weights.untrained();
    Set<String> keys = new HashSet<>();
    for (int[] cut : new int[][] {{1, 32}, {2, 32}, {2, 33}, {3, 45}, {4, 8}}) {
      Weights weights = whole.upTo(cut[0], cut[1]);
      List<Picture> maps = Int8Graph.syntheticMaps(3, 1, cut[1]);
      float[][] fast = TestMaps.embed(weights, "dl4j", "float32", 1, maps);
      assertThat(fast).hasDimensions(3, 32 << cut[0]);
      try (Nd4jEngine plain =
          new Nd4jEngine(weights.net(), weights.scaling(), 0, ResNetLayer.STAGES)) {
        assertThat(Tables.error(plain.embed(maps)[2], fast[2])).isLessThan(1e-4);
      }
      assertThat(
              Tables.error(TestMaps.embed(weights, "onnxruntime", "float32", 1, maps)[2], fast[2]))
          .isLessThan(1e-4);
      assertThat(Tables.cosine(TestMaps.embed(weights, "onnxruntime", "int8", 1, maps)[2], fast[2]))
          .isGreaterThan(0.99);
      assertThat(keys.add(new ResNetEncoder(weights, EngineOptions.DEFAULT).key())).isTrue();
    }
  }

  /** The file's own graph, which topofm did not build, is the independent answer. */
  @Test
  void stageTwoEqualsThatLayerOfThePublishedGraph() throws IOException {
    List<String> layers =
        Cli.ok("models layers", Shared.weights())
            .out()
            .lines()
            .filter(line -> line.contains("1x128x28x28"))
            .toList();
    String last = Text.split(layers.get(layers.size() - 1), " ").get(0);
    for (String where : List.of("--stage 2", "--layer " + last)) {
      Cli.ok(
          "embed",
          Shared.path("expected/v10p-0-higuchi.png"),
          where,
          "--weights",
          Shared.weights(),
          "--out",
          folder.resolve(where.substring(2, 7) + ".npy"));
    }
    assertThat(
            Tables.error(
                Tables.npy(folder.resolve("stage.npy"))[0],
                Tables.npy(folder.resolve("layer.npy"))[0]))
        .isLessThan(1e-4);
  }

  @Test
  void enginesAgreeAtAnyThreadCount() {
    Weights weights = Weights.untrained();
    float[][] fast = TestMaps.embed(weights, "dl4j", "float32", 1, TestMaps.MAPS);
    assertThat(TestMaps.embed(weights, "dl4j", "float32", 3, TestMaps.MAPS)).isDeepEqualTo(fast);
    float[][] onnx = TestMaps.embed(weights, "onnxruntime", "float32", 2, TestMaps.MAPS);
    for (int i = 0; i < fast.length; i++) {
      assertThat(Tables.error(onnx[i], fast[i])).isLessThan(1e-4);
    }
    try (OnnxEngine guarded =
        new OnnxEngine(Int8Graph.of(weights, false).bytes(""), weights.scaling(), 224)) {
      assertThat(Tables.cosine(guarded.embed(TestMaps.MAPS.subList(0, 1))[0], fast[0]))
          .isGreaterThan(0.99);
    }
  }

  @Test
  void partsAreThoseOfAdaptivePoolingOnEveryEngine() {
    float[] ramp = Floats.narrow(IntStream.range(0, 9).asDoubleStream().toArray());
    assertThat(new Pooling(1, 9, true, 2).next(FloatBuffer.wrap(ramp))).containsExactly(2, 3, 5, 6);
    Weights whole = Weights.untrained().upTo(2, 32);
    List<Picture> maps = TestMaps.of(2, 32);
    float[] parts = TestMaps.embed(whole.pooled(2), "dl4j", "float32", 1, maps)[1];
    assertThat(
            Tables.error(
                new Pooling(128, 4, true, 1).next(FloatBuffer.wrap(parts)),
                TestMaps.embed(whole, "dl4j", "float32", 1, maps)[1]))
        .isLessThan(1e-5);
    assertThat(
            Tables.error(
                TestMaps.embed(whole.pooled(2), "onnxruntime", "float32", 1, maps)[1], parts))
        .isLessThan(1e-4);
    assertThat(
            Tables.cosine(
                TestMaps.embed(whole.pooled(2), "onnxruntime", "int8", 1, maps)[1], parts))
        .isGreaterThan(0.99);
    assertThatThrownBy(() -> new ResNetEncoder(whole.upTo(4, 32).pooled(2), EngineOptions.DEFAULT))
        .hasMessageContaining("lower the pooling");
  }
}
