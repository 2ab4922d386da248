package org.topofm.network.engine;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import java.io.IOException;
import java.nio.FloatBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Function;
import onnx.Onnx;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.topofm.core.Listener;
import org.topofm.input.cohort.SyntheticCohort;
import org.topofm.map.topomap.Images;
import org.topofm.map.topomap.Picture;
import org.topofm.network.weights.ImageInput;
import org.topofm.network.weights.OnnxFile;
import org.topofm.network.weights.OnnxLayers;
import org.topofm.network.weights.OnnxModel;
import org.topofm.network.weights.WeightStore;
import org.topofm.network.weights.Weights;
import org.topofm.support.Cli;
import org.topofm.support.OnnxModels;
import org.topofm.support.Tables;
import org.topofm.support.Writers;

class OnnxEncoderTest {
  @TempDir Path folder;

  /** Embeds a picture whose red, green and blue are 10, 20 and 30. */
  private Cli embed(Path model, String flags) {
    Picture plain = (y, rgb) -> Arrays.fill(rgb, 0x0A141E);
    Path image = Writers.bytes(folder.resolve("a.png"), Images.png(plain.image(40)));
    return Cli.run(
        "embed",
        image,
        "--input-scaling rgb:1:0,0,0:1,1,1 --weights",
        model,
        flags,
        "--out",
        folder.resolve("e.npy"));
  }

  private float[] embedded(Path model, String flags) throws IOException {
    Cli result = embed(model, flags);
    assertThat(result.code()).as(result.err()).isZero();
    return Tables.npy(folder.resolve("e.npy"))[0];
  }

  private Path tiny(long... input) {
    return OnnxModels.write(folder.resolve("m.onnx"), OnnxModels.tiny(input));
  }

  @Test
  void anyLayoutBatchAndSizeGivesTheLayersMean() throws IOException {
    for (long[] input :
        new long[][] {{1, 3, 16, 16}, {4, 3, 16, 16}, {0, 3, 0, 0}, {1, 20, 20, 3}}) {
      assertThat(embedded(tiny(input), "--layer body")).containsExactly(20, 60);
      assertThat(embedded(tiny(input), "")).containsExactly(20, 60);
      assertThat(embedded(tiny(input), "--layer logit")).containsExactly(-40);
    }
    assertThat(Tables.json(folder.resolve("e.provenance.json")).get("size").asInt()).isEqualTo(20);
    assertThat(Cli.ok("models layers", tiny(1, 3, 16, 16)).out())
        .containsPattern("/body/Conv_output_0 +Conv +1x2x16x16 +2\\R")
        .containsPattern("flat .*default");
  }

  @Test
  void tokensAndChannelsLastArePooledOverPositions() {
    for (long[] shape : new long[][] {{1, 4, 3}, {4, 1, 3}, {1, 2, 2, 3}}) {
      FloatBuffer values = FloatBuffer.wrap(new float[] {0, 1, 2, 0, 1, 2, 4, 1, 2, 4, 1, 6});
      assertThat(Pooling.of(shape, 1, true).orElseThrow().next(values)).containsExactly(2, 1, 3);
    }
  }

  @Test
  void externalDataComesFromTheModelsFolderAlone() throws IOException {
    Function<String, Path> stored =
        location -> {
          Onnx.ModelProto.Builder model = OnnxModels.tiny(1, 3, 16, 16);
          Path file = folder.resolve("in/m.onnx");
          Writers.bytes(
              file.resolveSibling(location).normalize(), OnnxModels.externalise(model, location));
          return OnnxModels.write(file, model);
        };
    Path model = stored.apply("m.data");
    assertThat(embedded(model, "")).containsExactly(20, 60);
    String before = OnnxFile.read(model).sha256();
    Path data = Writers.bytes(folder.resolve("in/m.data"), new byte[32]);
    assertThat(OnnxFile.read(model).sha256()).isNotEqualTo(before);
    Writers.bytes(data, new byte[31]);
    embed(model, "").refused("m.data", "cut off");
    Files.delete(data);
    embed(model, "").refused("'m.data' is missing");

    embed(stored.apply("../up.data"), "").refused("outside the model's folder");
    embed(stored.apply(folder.resolve("far.data").toString()), "")
        .refused("outside the model's folder");
    assumeFalse(OS.WINDOWS.isCurrentOs(), "a symbolic link needs a privilege on Windows");
    stored.apply("m.data");
    Files.delete(data);
    Files.createSymbolicLink(data, Writers.bytes(folder.resolve("secret"), new byte[32]));
    embed(model, "").refused("outside the model's folder");
  }

  @Test
  void unusableModelsAreRefusedWithTheFix() throws IOException {
    embed(tiny(1, 3, 16, 16), "--layer nope").refused("no layer 'nope'", "models layers");
    embed(tiny(1, 3, 16, 16), "--precision int8").refused("needs ResNet-18");
    embed(tiny(1, 19, 640), "").refused("takes no image", "1x19x640");
    byte[] whole = Files.readAllBytes(tiny(1, 3, 16, 16));
    for (int length = 1; length < whole.length; length += length < whole.length - 9 ? 17 : 1) {
      embed(Writers.bytes(folder.resolve("cut.onnx"), Arrays.copyOf(whole, length)), "")
          .refused("cut off");
    }
    Path tar =
        Writers.bytes(
            folder.resolve("old.pth"),
            ("x".repeat(257) + "ustar" + "\0".repeat(300)).getBytes(UTF_8));
    embed(tar, "").refused("PyTorch's old format");
    assertThat(folder.resolve("e.npy")).doesNotExist();
  }

  @Test
  void bundlesAndSparkKeepTheLayer() {
    Path data = Writers.cohort(folder.resolve("data"), new SyntheticCohort(8, 10, 3, 0, 1));
    Path config =
        Writers.text(
            folder.resolve("c.yaml"),
            "pipelines: [{deep: activity}]\n"
                + "protocols: [{name: subject-kfold, folds: 2}]\n"
                + "controls: []");
    Path model = tiny(1, 3, 16, 16);
    Cli job =
        Cli.submit(
            config,
            "--layer logit --weights",
            model,
            "--data",
            data,
            "--out",
            folder.resolve("parquet"));
    assertThat(job.out()).as(job.err()).contains("8 recordings computed");
    Cli trained =
        Cli.ok(
            "train",
            config,
            "--cache none --layer logit --weights",
            model,
            "--data",
            folder.resolve("parquet"),
            "--out",
            folder.resolve("m.topofm"));
    assertThat(trained.out()).contains("read at logit", "(1 columns)");
    assertThat(trained.err()).contains("embedding: 0 maps");
    Cli.ok(
        "predict",
        folder.resolve("m.topofm"),
        data,
        "--weights",
        model,
        "--out",
        folder.resolve("p.csv"));
    assertThat(Tables.read(folder.resolve("p.csv"))).hasSize(8);
  }

  @Test
  void defaultLayerLiesBeforeAConvolutionalClassifierAndACast() throws IOException {
    Onnx.ModelProto.Builder model = OnnxModels.tiny(1, 3, 16, 16);
    Onnx.GraphProto.Builder graph = model.getGraphBuilder();
    graph
        .getNodeBuilder(4)
        .setOpType("Cast")
        .clearInput()
        .addInput("flat")
        .addAttributeBuilder()
        .setName("to")
        .setType(Onnx.AttributeProto.AttributeType.INT)
        .setI(1);
    assertThat(embedded(OnnxModels.write(folder.resolve("m.onnx"), model), ""))
        .containsExactly(10, 20, 30);
  }

  @Test
  void moduleEndsInItsRelu() {
    Onnx.ModelProto.Builder model = OnnxModels.tiny(1, 3, 16, 16);
    Onnx.GraphProto.Builder graph = model.getGraphBuilder();
    String sum = "/layer3/layer3.0/Add_output_0";
    graph.addNodeBuilder().setOpType("Add").addInput("planes").addInput("planes").addOutput(sum);
    graph.addNodeBuilder().setOpType("Relu").addInput(sum).addOutput("features");
    graph
        .addNodeBuilder()
        .setOpType("Neg")
        .setName("/layer3/layer3.1/Neg")
        .addInput("features")
        .addOutput("last");
    OnnxLayers layers = new OnnxLayers(model.build(), ImageInput.of("m", graph.build()));
    assertThat(layers.find("m", "layer3.0")).isEqualTo("features");
    assertThat(layers.find("m", "layer3")).isEqualTo("last");
    assertThat(layers.find("m", sum)).isEqualTo(sum);
  }

  @Test
  void lookalikeOfResNetRunsAsItIs() throws IOException {
    Path file = folder.resolve("resnet.onnx");
    OnnxEngine.writeModel(Weights.untrained(), false, file);
    assertThat(Backbones.load(file.toString(), "", null, Listener.LOG)).isInstanceOf(Weights.class);

    Onnx.ModelProto.Builder model = Onnx.ModelProto.parseFrom(Files.readAllBytes(file)).toBuilder();
    model.getGraphBuilder().getNodeBuilderList().stream()
        .filter(node -> node.getOpType().equals("MaxPool"))
        .forEach(
            node ->
                node.addAttributeBuilder()
                    .setName("ceil_mode")
                    .setType(Onnx.AttributeProto.AttributeType.INT)
                    .setI(1));
    OnnxModels.write(file, model);
    assertThat(Backbones.load(file.toString(), "", null, Listener.LOG))
        .isInstanceOf(OnnxModel.class);
    // An earlier release rebuilt it, and its bundles were trained on that.
    assertThat(WeightStore.standard(Listener.LOG).load(file.toString(), "", null))
        .isInstanceOf(Weights.class);
  }
}
