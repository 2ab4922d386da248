package org.topofm.cli;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.topofm.network.ResNetLayer;
import org.topofm.network.engine.Backbones;
import org.topofm.network.engine.OnnxEncoder;
import org.topofm.network.weights.Backbone;
import org.topofm.network.weights.Catalogue;
import org.topofm.network.weights.ImageInput;
import org.topofm.network.weights.OnnxFile;
import org.topofm.network.weights.WeightFiles;
import org.topofm.network.weights.Weights;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "layers",
    description =
        "List where a network can be read: an ONNX model's layers, or ResNet-18's stages.",
    footer = {"%nExample:", "  topofm models layers resnet50.onnx"})
final class LayersCommand implements Runnable {
  @Parameters(paramLabel = "FILE", description = "A weight file.")
  private Path file;

  @Mixin private final CommonFlags common = new CommonFlags();

  @Override
  public void run() {
    boolean isOnnx = WeightFiles.isOnnx(file);
    Backbone loaded =
        Backbones.load(
            file.toString(), "", Catalogue.builtIn().standard().scaling(), common.listener());
    if (!isOnnx) {
      printStages();
      return;
    }
    OnnxFile onnx = OnnxFile.read(file);
    List<OnnxEncoder.Layer> layers = OnnxEncoder.layers(file, onnx);
    ImageInput input = ImageInput.of(file, onnx.model().getGraph());
    String usual = loaded.layer();
    common.print(
        "Input: %s, %s. Each --layer is averaged over its positions or tokens.",
        input.name(), input.side() == 0 ? "of any size" : input.side() + " pixels");
    String layout =
        "%-"
            + layers.stream().mapToInt(layer -> layer.name().length()).max().orElse(5)
            + "s  %-18s  %-16s  %s";
    common.print(layout, "layer", "operation", "shape", "values");
    for (OnnxEncoder.Layer layer : layers) {
      String shape =
          Arrays.stream(layer.shape()).mapToObj(String::valueOf).collect(Collectors.joining("x"));
      common.print(
          layout,
          layer.name(),
          layer.operation(),
          shape,
          layer.width() + (layer.name().equals(usual) ? "  (default)" : ""));
    }
    if (loaded instanceof Weights) {
      printStages();
    }
  }

  private void printStages() {
    common.print(
        "This is a ResNet of basic blocks, so it can be read by stage, at any size and on every"
            + " engine:");
    for (int stage = 1; stage <= ResNetLayer.LAST_STAGE; stage++) {
      common.print(
          "--stage %d  %d values%s",
          stage, ResNetLayer.width(stage), stage == ResNetLayer.LAST_STAGE ? "  (default)" : "");
    }
  }
}
