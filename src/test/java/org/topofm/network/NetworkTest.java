package org.topofm.network;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.deeplearning4j.nn.conf.layers.ConvolutionLayer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.topofm.core.BadInputException;
import org.topofm.core.Floats;
import org.topofm.core.Listener;
import org.topofm.core.Workers;
import org.topofm.support.Cli;
import org.topofm.support.Shared;
import org.topofm.support.Tables;
import org.topofm.support.Writers;
import org.topofm.topomap.Picture;

class NetworkTest {
  private static final List<Picture> MAPS = Int8Graph.syntheticMaps(11, 9);
  private static final TuningOptions ALL_LAYERS =
      new TuningOptions(
          0, "sgd", 0.01, 0, "constant", 2, 1, false, new Augmentation(false, 0, 0), 0.2, 0);

  @TempDir Path folder;

  private static float[][] embed(
      Weights weights, String engine, String precision, int threads, List<Picture> pictures) {
    try (Embedder embedder = new Embedder(weights, new EngineOptions(engine, precision))) {
      return embedder.embed(pictures.size(), pictures::get, new Workers(threads), steps -> {});
    }
  }

  private static Weights read(Path file) {
    return WeightFiles.read(file, null, Catalogue.builtIn(), Listener.LOG);
  }

  private static INDArray input(Weights weights, int count) {
    FloatBuffer values = FloatBuffer.allocate(count * InputWriter.VALUES);
    for (int i = 0; i < count; i++) {
      new InputWriter(weights.scaling()).write(MAPS.get(i), values, i, false);
    }
    return Nd4jOps.array(values.array(), count, 224, 224, 3);
  }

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
  void int8KeepsItsCosineOnRealMaps() throws IOException {
    for (String precision : List.of("float32", "int8")) {
      Cli.ok(
          "embed",
          Shared.recording(),
          "--cache none --precision",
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
        .isBetween(0.99, 0.99999);
  }

  @Test
  void enginesAgreeAtAnyThreadCount() {
    Weights weights = Weights.untrained();
    float[][] fast = embed(weights, "dl4j", "float32", 1, MAPS);
    assertThat(embed(weights, "dl4j", "float32", 3, MAPS)).isDeepEqualTo(fast);
    float[][] onnx = embed(weights, "onnxruntime", "float32", 2, MAPS);
    for (int i = 0; i < fast.length; i++) {
      assertThat(Tables.error(onnx[i], fast[i])).isLessThan(1e-4);
    }
    try (OnnxEngine guarded =
        new OnnxEngine(Int8Graph.of(weights, false).bytes(""), weights.scaling())) {
      assertThat(Tables.cosine(guarded.embed(MAPS.subList(0, 1))[0], fast[0])).isGreaterThan(0.99);
    }
  }

  @Test
  void theFastPathEqualsTheGraphOfStockLayers() {
    Weights weights = Weights.untrained();
    try (ResNetGraph stock =
        new ResNetGraph(
            weights.net(), ALL_LAYERS, new float[] {1, 1}, (builder, step) -> builder.build())) {
      float[][] expected =
          stock
              .graph()
              .feedForward(input(weights, 2), false)
              .get(ResNetGraph.POOL5)
              .toFloatMatrix();
      float[][] fast =
          embed(
              new Weights("", "", weights.scaling(), stock.net(), Weights.Seen.NOBODY),
              "dl4j",
              "float32",
              1,
              MAPS.subList(0, 2));
      for (int i = 0; i < 2; i++) {
        assertThat(Tables.error(fast[i], expected[i])).isLessThan(1e-4);
      }
    }
  }

  @Test
  void nativeLayersHaveTheStockLayersGradients() {
    Weights weights = Weights.untrained();
    List<float[]> gradients =
        Stream.<BiFunction<ConvolutionLayer.Builder, Step, ConvolutionLayer>>of(
                ResNetGraph.nativeLayers(weights.net(), ALL_LAYERS),
                (builder, step) -> builder.build())
            .map(
                layers -> {
                  try (ResNetGraph model =
                      new ResNetGraph(weights.net(), ALL_LAYERS, new float[] {1, 2}, layers)) {
                    Nd4jOps.assign(
                        model.graph().getLayer("head").getParam("W"),
                        Floats.narrow(new Random(1).doubles(1024, -0.01, 0.01).toArray()));
                    // Nine pictures make the early layers gather their patches in several parts.
                    model.graph().setInputs(input(weights, 9));
                    model
                        .graph()
                        .setLabels(
                            Nd4jOps.array(
                                Floats.narrow(
                                    IntStream.range(0, 18)
                                        .mapToDouble(i -> (i + i / 6) % 2)
                                        .toArray()),
                                9,
                                2));
                    model.graph().computeGradientAndScore();
                    return Nd4jOps.values(model.graph().getFlattenedGradients());
                  }
                })
            .toList();
    assertThat(Tables.cosine(gradients.get(0), gradients.get(1))).isGreaterThan(0.9999);
    assertThat(
            Tables.error(
                Arrays.copyOf(gradients.get(0), 9472), Arrays.copyOf(gradients.get(1), 9472)))
        .as("the first layer's")
        .isLessThan(1e-2);
  }

  @Test
  void everyWeightFormatGivesTheSameNetwork() {
    ResNet expected = Weights.untrained().net();
    for (Path file : TorchWriter.everyFormat(folder)) {
      ResNet net = read(file).net();
      assertThat(net.steps()).isEqualTo(expected.steps());
      for (Step step : ResNet.convolutions(net.steps())) {
        assertThat(Arrays.equals(net.kernel(step).weights(), expected.kernel(step).weights()))
            .as(file + " " + step.name())
            .isTrue();
      }
    }
  }

  @Test
  void blockCountsAndScalingComeWithTheFile() {
    Weights weights = read(Shared.weights());
    assertThat(weights.name()).isEqualTo("resnet18-mlnet");
    assertThat(weights.net().steps()).isEqualTo(Step.of(List.of(2, 2, 2, 3)));
    Cli.ok("models export --weights", Shared.weights(), "--out", folder.resolve("w.safetensors"));
    assertThat(
            embed(read(folder.resolve("w.safetensors")), "dl4j", "float32", 1, MAPS.subList(0, 1)))
        .isDeepEqualTo(embed(weights, "dl4j", "float32", 1, MAPS.subList(0, 1)));
  }

  @Test
  void picklesAreReadAsData() {
    byte[] pickle =
        ("\200\2cos\nmkdir\n(" + TorchWriter.text(folder.resolve("made").toString()) + "tR.")
            .getBytes(ISO_8859_1);
    assertThat(((Pickle.Call) Pickle.read(ByteBuffer.wrap(pickle))).callee())
        .isEqualTo(new Pickle.Global("os.mkdir"));
    assertThatThrownBy(() -> read(Writers.bytes(folder.resolve("call.pth"), pickle)))
        .isInstanceOf(BadInputException.class);
    assertThat(folder.resolve("made")).doesNotExist();
  }
}
